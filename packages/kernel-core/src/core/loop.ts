import { resume } from '../calls/resume.js';
import { panicOnThrow } from '../report/panic.js';
import { Mode, type Core } from './core.js';
import { compute } from './cpu.js';
import { takeDueSwitch } from './dispatch.js';
import { serveInterrupts } from './interrupts.js';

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

/** The kernel's one loop. Halting sets `stepsLeft` to 0. */
export function runSteps(core: Core, count: number): void {
  const { clock } = core.machine;
  core.stepsLeft = count;
  while (core.stepsLeft > 0 && clock.ticks < core.pauseTick) {
    core.stepsLeft--;
    step(core);
  }
}

/** Gives the running thread the first thing that it is owed: interrupts, CPU time, the rest of a call, its own code. */
function step(core: Core): void {
  const thread = core.running;
  const { jitter } = core;
  if (serveInterrupts(core)) return void takeDueSwitch(core);
  if (thread.computing) return compute(core, thread);

  if (thread.step === undefined) {
    resume(core, thread);
    // A delay on each side of a call lets a switch land just before its effect, or just after.
    jitter?.(thread);
    if (thread.computing) return;
  }
  const kernelHalf = thread.step as NonNullable<typeof thread.step>;
  thread.step = undefined;
  kernelHalf(core, thread, thread.argument as never);
  if (thread.step === undefined) jitter?.(thread);
}
