import { PRI_MAX, PRI_MIN, Queue, type LockState, type Scheduler, type Thread } from '@pintos-ts/kernel-core';

export interface Donations {
  /** The locks that the thread holds and others wait for, best waiter first. Made when first needed. */
  contested: Queue<LockState<Donations>> | undefined;
}

type Holder = Thread<Donations>;
type Lock = LockState<Donations>;
type Hooks = Pick<Scheduler<Donations>, 'priorityRequested' | 'lockWaited' | 'lockAcquired' | 'lockReleased'>;

/** What a lock gives its holder. Wait queues are in priority order, so the first waiter speaks for all. */
const offer = (lock: Lock | undefined): number => lock?.firstWaiter?.priority ?? PRI_MIN;

/** Keeps one rule true: a thread runs at the highest of its base priority and those of the waiters on its locks. */
export function donationHooks(setPriority: (thread: Holder, priority: number) => void): Hooks {
  /** Applies the rule to one thread, and returns whether its priority changed. */
  function refresh(thread: Holder): boolean {
    const priority = Math.max(thread.basePriority, offer(thread.data.contested?.peek()));
    if (priority === thread.priority) return false;
    setPriority(thread, priority);
    return true;
  }

  /** A loop, not recursion, so that a chain may be any length. A deadlock cycle ends it too, once all are equal. */
  function donateThrough(first: Holder['waitingOn']): void {
    let lock = first;
    while (lock?.kind === 'lock' && lock.holder && lock.firstWaiter) {
      const holder: Holder = lock.holder;
      const contested = (holder.data.contested ??= new Queue());
      const key = PRI_MAX - offer(lock);
      if (!contested.rekey(lock, key)) contested.push(lock, key);
      lock = refresh(holder) ? holder.waitingOn : undefined;
    }
  }

  return {
    priorityRequested: refresh,
    lockWaited: donateThrough,
    // A release wakes only one waiter. The rest now wait for the new holder.
    lockAcquired: donateThrough,
    lockReleased(lock, formerHolder) {
      // The holder of a program's own kind of lock may itself be waiting.
      if (formerHolder.data.contested?.remove(lock) && refresh(formerHolder)) donateThrough(formerHolder.waitingOn);
    },
  };
}
