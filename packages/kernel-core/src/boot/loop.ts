import { resume } from '../calls/resume.js';
import { continueCall } from '../calls/steps.js';
import { panicOnThrow } from '../report/panic.js';
import { takeDueSwitch } from '../sched/preempt.js';
import type { Core } from '../state/core.js';
import { Mode } from '../state/mode.js';
import { serveInterrupts } from '../time/interrupts.js';
import { compute } from '../time/waiting.js';

/** Runs `action` as the kernel. Whatever it throws becomes a panic, so a run never kills its host. */
export function inKernel(core: Core, action: () => void): void {
  core.mode = Mode.Kernel;
  try {
    action();
  } catch (error) {
    panicOnThrow(core, error);
  }
  core.mode = Mode.Outside;
}

/** The kernel's one loop. It gives the running thread the first thing that it is owed. */
export function runSteps(core: Core, count: number): void {
  core.stepsLeft = count;
  while (core.countStep()) {
    core.replay?.review();
    const thread = core.cpu.running;
    if (serveInterrupts(core)) takeDueSwitch(core);
    else if (thread.computing) compute(core, thread);
    else if (core.replay?.delays(thread)) continue;
    else if (thread.step !== undefined) continueCall(core, thread);
    else resume(core, thread);
  }
}
