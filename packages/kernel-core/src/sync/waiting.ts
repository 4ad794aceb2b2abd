import type { Core } from '../core/core.js';
import { markBlocked, wake } from '../core/dispatch.js';
import type { Tcb, Waitable } from '../core/tcb.js';

/** Blocks the running thread as the newest waiter. The caller then calls `schedule`. */
export function joinWaiters(core: Core, thread: Tcb, object: Waitable): void {
  thread.waitingOn = object;
  object.waiters.push(thread, core.policy.waitKey(thread));
  markBlocked(core, thread);
}

/** Readies the best waiter, without preempting. Returns whether there was one. */
export function wakeFirst(core: Core, object: Waitable): boolean {
  const waiter = object.waiters.pop();
  if (waiter !== undefined) wake(core, waiter);
  return waiter !== undefined;
}
