import { schedule } from '../sched/dispatch.js';
import { callHook } from '../sched/policy.js';
import { checkPreemption } from '../sched/preempt.js';
import type { Core } from '../state/core.js';
import type { Tcb } from '../state/tcb.js';
import type { LockData } from '../state/waitables.js';
import { joinWaiters, wakeFirst } from './waiting.js';

// The scheduler hears of every wait, take and release, which is all that it needs to build priority donation.

export function acquire(core: Core, thread: Tcb, lock: LockData): void {
  if (lock.holder === undefined) return take(core, thread, lock);
  thread.continueWith(acquire, lock);
  joinWaiters(core, thread, lock);
  // Before the pick, so that a donation already counts in it.
  callHook(core, 'lockWaited', lock, thread);
  schedule(core, 'blocked');
}

export function take(core: Core, thread: Tcb, lock: LockData): void {
  lock.holder = thread;
  core.events.acquire?.emit({ time: core.now, thread, lock });
  callHook(core, 'lockAcquired', lock, thread);
}

export function free(core: Core, thread: Tcb, lock: LockData): void {
  lock.holder = undefined;
  core.events.release?.emit({ time: core.now, thread, lock });
  callHook(core, 'lockReleased', lock, thread);
}

/** Frees the lock and wakes its best waiter, without preempting. Returns whether there was one. */
export function unlock(core: Core, thread: Tcb, lock: LockData): boolean {
  free(core, thread, lock);
  return wakeFirst(core, lock);
}

export function release(core: Core, thread: Tcb, lock: LockData): void {
  const { priority } = thread;
  if (unlock(core, thread, lock)) checkPreemption(core, 'wake');
  // A policy such as priority ceilings lowers the thread even when no one waited.
  else if (thread.priority !== priority) checkPreemption(core, 'priority');
}
