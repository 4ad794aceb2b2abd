import { misuse, panicOnThrow } from '../report/panic.js';
import type { Core } from '../state/core.js';
import { Mode } from '../state/mode.js';
import type { Task } from '../types/thread.js';
import { beginCall, takeAnotherStep } from './steps.js';

/**
 * What every kernel call returns. When `yield*` asks it for a value, it runs the kernel's half of the call. If the
 * thread must then wait, it suspends the thread, and is asked again on resuming. One trap serves the whole kernel.
 */
export class Trap implements Task<unknown>, Iterator<unknown, unknown, unknown> {
  private readonly core: Core;

  constructor(core: Core) {
    this.core = core;
  }

  [Symbol.iterator](): this {
    return this;
  }

  next(): IteratorResult<unknown, unknown> {
    const { core } = this;
    const thread = core.cpu.running;
    if (core.mode === Mode.Issued) {
      core.mode = Mode.Kernel;
      try {
        beginCall(core, thread);
      } catch (error) {
        // The thread's own `catch` is not for the kernel's errors.
        panicOnThrow(core, error);
      }
      if (!takeAnotherStep(core, thread)) return { done: false, value: this };
    } else if (core.mode !== Mode.Returning) {
      misuse(core, `${core.callName}() must be run by one yield*, right where it is called`);
    }
    core.mode = Mode.Thread;
    const value = thread.result;
    thread.result = undefined;
    return { done: true, value };
  }
}
