import { wake } from '../sched/dispatch.js';
import { callHook } from '../sched/policy.js';
import type { Core } from '../state/core.js';
import type { Tcb } from '../state/tcb.js';
import type { LockData } from '../state/waitables.js';
import { free, take } from './lock.js';
import { joinWaiters } from './waiting.js';

// A lock that a program runs by itself. The scheduler hears of it through the same three hooks as of any lock.

export function setHolder(core: Core, lock: LockData, thread: Tcb | undefined): void {
  if (lock.holder === thread) return;
  if (lock.holder !== undefined) free(core, lock.holder, lock);
  if (thread !== undefined) take(core, thread, lock);
}

/** The caller then calls `schedule`. */
export function blockOn(core: Core, thread: Tcb, lock: LockData): void {
  joinWaiters(core, thread, lock);
  if (lock.holder !== undefined) callHook(core, 'lockWaited', lock, thread);
}

export function unblockFrom(core: Core, thread: Tcb, lock: LockData): void {
  const { holder } = lock;
  lock.waiters.remove(thread);
  wake(core, thread);
  if (holder === undefined) return;
  // No hook says that a waiter has left a held lock. Letting go and taking it again makes any policy count afresh.
  lock.holder = undefined;
  callHook(core, 'lockReleased', lock, holder);
  lock.holder = holder;
  callHook(core, 'lockAcquired', lock, holder);
}
