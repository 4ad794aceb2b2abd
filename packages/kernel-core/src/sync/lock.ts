import { enterFromThread, issue, query } from '../calls/gate.js';
import type { Core } from '../core/core.js';
import { checkPreemption, schedule } from '../core/dispatch.js';
import type { Tcb } from '../core/tcb.js';
import { Queue } from '../queue/queue.js';
import { misuse } from '../report/panic.js';
import { show } from '../report/text.js';
import type { Lock } from '../types/program.js';
import type { Task } from '../types/thread.js';
import { joinWaiters, wakeFirst } from './waiting.js';

/** The scheduler hears of every wait, take and release, which is all that it needs to build priority donation. */
export class KernelLock implements Lock {
  readonly kind = 'lock';
  readonly core: Core;
  readonly name: string;
  readonly waiters = new Queue<Tcb>();
  holder: Tcb | undefined = undefined;

  constructor(core: Core, name: string) {
    this.core = core;
    this.name = name;
  }

  get firstWaiter(): Tcb | undefined {
    return this.waiters.peek();
  }

  acquire(): Task {
    this.enterAsNonHolder('lock.acquire');
    return issue(this.core, 'lock.acquire', acquire, this);
  }

  tryAcquire(): boolean {
    const thread = this.enterAsNonHolder('lock.tryAcquire');
    if (this.holder !== undefined) return false;
    take(this.core, thread, this);
    return true;
  }

  release(): Task {
    this.checkHeld('lock.release', enterFromThread(this.core, 'lock.release'));
    return issue(this.core, 'lock.release', release, this);
  }

  heldByCurrentThread(): boolean {
    query(this.core, 'lock.heldByCurrentThread');
    return this.holder === this.core.running;
  }

  checkHeld(call: string, thread: Tcb): void {
    if (this.holder === thread) return;
    const state = this.holder ? `${show(this.holder.name)} holds it` : 'it is free';
    misuse(this.core, `${call}(): ${show(thread.name)} does not hold lock ${show(this.name)}; ${state}`);
  }

  private enterAsNonHolder(call: string): Tcb {
    const thread = enterFromThread(this.core, call);
    if (this.holder !== thread) return thread;
    return misuse(
      this.core,
      `${call}(): ${show(thread.name)} already holds lock ${show(this.name)}; locks are not recursive`,
    );
  }
}

export function acquire(core: Core, thread: Tcb, lock: KernelLock): void {
  if (lock.holder === undefined) return take(core, thread, lock);
  thread.continueWith(acquire, lock);
  joinWaiters(core, thread, lock);
  // Before the pick, so that a donation already counts in it.
  core.policy.lockChanged('lockWaited', lock, thread);
  schedule(core, 'blocked');
}

function take(core: Core, thread: Tcb, lock: KernelLock): void {
  lock.holder = thread;
  core.events.acquire?.emit({ time: core.now, thread, lock });
  core.policy.lockChanged('lockAcquired', lock, thread);
}

/** Frees the lock and wakes its best waiter, without preempting. Returns whether there was one. */
export function unlock(core: Core, thread: Tcb, lock: KernelLock): boolean {
  lock.holder = undefined;
  core.events.release?.emit({ time: core.now, thread, lock });
  core.policy.lockChanged('lockReleased', lock, thread);
  return wakeFirst(core, lock);
}

function release(core: Core, thread: Tcb, lock: KernelLock): void {
  const { priority } = thread;
  if (unlock(core, thread, lock)) checkPreemption(core, 'wake');
  // A policy such as priority ceilings lowers the thread even when no one waited.
  else if (thread.priority !== priority) checkPreemption(core, 'priority');
}
