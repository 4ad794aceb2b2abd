import { resume } from '../calls/resume.js';
import { panicOnThrow } from '../report/panic.js';
import { Mode, type Core } from './core.js';
import { compute } from './cpu.js';
import { takeDueSwitch } from './dispatch.js';
import { serveInterrupts } from './interrupts.js';
import { continueCall, countStep } from './steps.js';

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
  while (countStep(core)) {
    const thread = core.running;
    if (serveInterrupts(core)) takeDueSwitch(core);
    else if (thread.computing) compute(core, thread);
    else if (thread.step !== undefined) continueCall(core, thread);
    else resume(core, thread);
  }
}
