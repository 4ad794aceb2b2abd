import type { Core } from '../state/core.js';
import type { Step, Tcb } from '../state/tcb.js';
import { isInterruptDue } from '../time/interrupts.js';

// The kernel's half of a call. The trap begins it, and the loop goes on with it if the thread had to wait.

export function beginCall(core: Core, thread: Tcb): void {
  // A delay on each side of a call lets a switch land just before its effect, or just after.
  core.jitter?.(thread);
  if (!thread.computing && !core.replay?.delays(thread)) continueCall(core, thread);
}

export function continueCall(core: Core, thread: Tcb): void {
  const kernelHalf = thread.step as Step;
  thread.step = undefined;
  kernelHalf(core, thread, thread.argument as never);
  if (core.jitter !== undefined && thread.step === undefined) core.jitter(thread);
}

/** If the loop's next step would only resume this thread, counts that step, so that the thread can run straight on. */
export function takeAnotherStep(core: Core, thread: Tcb): boolean {
  if (core.cpu.running !== thread || thread.step !== undefined || thread.computing) return false;
  return core.replay === undefined && !isInterruptDue(core) && core.countStep();
}
