import { Mode, type Core } from '../core/core.js';
import { misuse } from '../report/panic.js';
import type { Task } from '../types/thread.js';

/**
 * What every kernel call returns. `yield*` asks it for a value twice: the first answer suspends the thread into the
 * kernel, and the second hands back the call's result. One serves the whole kernel, so a call allocates nothing.
 */
export class Trap implements Task<unknown>, Iterator<unknown, unknown, unknown> {
  private readonly core: Core;
  private readonly suspend = { done: false as const, value: this as unknown };
  private readonly finish = { done: true as const, value: undefined as unknown };

  constructor(core: Core) {
    this.core = core;
  }

  [Symbol.iterator](): this {
    return this;
  }

  next(result: unknown): IteratorResult<unknown, unknown> {
    const { core } = this;
    if (core.mode === Mode.Issued) {
      core.mode = Mode.Kernel;
      return this.suspend;
    }
    if (core.mode !== Mode.Returning)
      misuse(core, `${core.callName}() must be run by one yield*, right where it is called`);
    core.mode = Mode.Thread;
    this.finish.value = result;
    return this.finish;
  }
}
