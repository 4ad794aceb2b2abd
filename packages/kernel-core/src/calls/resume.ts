import { forgottenYield, misuse } from '../report/panic.js';
import { show } from '../report/text.js';
import type { Core } from '../state/core.js';
import { Mode } from '../state/mode.js';
import type { Tcb } from '../state/tcb.js';
import { exit } from '../sync/exit.js';
import { ASYNC_BODY } from './checks.js';
import { refuseSpinlock } from './gate.js';
import { beginCall } from './steps.js';

/** Runs a thread's own code until a kernel call suspends it, or it ends. */
export function resume(core: Core, thread: Tcb): void {
  core.mode = Mode.Returning;
  const code = thread.code ?? begin(core, thread);
  const yielded = code.next();
  if (yielded.value !== core.trap || (core.mode as Mode) !== Mode.Kernel) endOrRefuse(core, thread, yielded);
}

function begin(core: Core, thread: Tcb): Iterator<unknown, unknown, unknown> {
  core.mode = Mode.Thread;
  const { body } = thread;
  const task = body();
  if (typeof task?.[Symbol.iterator] !== 'function') refuseBody(core, task);
  return (thread.code = task[Symbol.iterator]());
}

function refuseBody(core: Core, task: unknown): never {
  const isPromise = typeof (task as Partial<Promise<unknown>> | undefined)?.catch === 'function';
  // Left alone, its rejection would take the host down.
  if (isPromise) (task as Promise<unknown>).catch(() => {});
  const isAsync = isPromise || Symbol.asyncIterator in Object(task);
  return misuse(core, isAsync ? ASYNC_BODY : 'a thread body must be a generator function: write function* () {}', null);
}

function endOrRefuse(core: Core, thread: Tcb, { done, value }: IteratorResult<unknown>): void {
  if (core.ending !== undefined) return;
  if (core.mode === Mode.Issued) forgottenYield(core);
  if (!done) misuse(core, `the thread yielded ${show(value)}; only yield* of a kernel call may suspend it`, null);
  if (core.cpu.spinlocks.length > 0) refuseSpinlock(core, 'the thread returned', undefined, null);
  core.mode = Mode.Kernel;
  thread.continueWith(exit, undefined);
  beginCall(core, thread);
}
