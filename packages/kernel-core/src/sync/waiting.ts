import { markBlocked, wake } from '../sched/dispatch.js';
import { waitKey } from '../sched/policy.js';
import type { Core } from '../state/core.js';
import type { Tcb } from '../state/tcb.js';
import type { Waitable } from '../state/waitables.js';

/** Blocks the running thread as the newest waiter. The caller then calls `schedule`. */
export function joinWaiters(core: Core, thread: Tcb, object: Waitable): void {
  thread.waitingOn = object;
  object.waiters.push(thread, waitKey(core, thread));
  markBlocked(core, thread);
}

/** Readies the best waiter, without preempting. Returns whether there was one. */
export function wakeFirst(core: Core, object: Waitable): boolean {
  const waiter = object.waiters.pop();
  if (waiter !== undefined) wake(core, waiter);
  return waiter !== undefined;
}
