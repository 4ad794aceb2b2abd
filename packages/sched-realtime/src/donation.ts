import {
  Queue,
  type Flag,
  type LockState,
  type SchedulerHooks,
  type SchedulerHost,
  type Thread,
} from '@pintos-ts/kernel-core';

export const donate: Flag<boolean> = {
  name: 'donate',
  help: "a lock's holder inherits the period or deadline of its most urgent waiter",
  default: false,
};

export function isDonating(host: SchedulerHost): boolean {
  try {
    return host.flag(donate) === true;
  } catch {
    // A plugin that wraps one of these schedulers need not declare its flag.
    return false;
  }
}

export interface Donations<Data> {
  /** The lowest of a thread's own key and those of the waiters on its locks. */
  readonly keyOf: (thread: Thread<Data>) => number;
  readonly hooks: Pick<SchedulerHooks<Data>, 'lockWaited' | 'lockAcquired' | 'lockReleased'>;
}

/** Priority inheritance, for keys. `onChange` hears of each thread whose key may have changed. */
export function donations<Data>(
  ownKeyOf: (thread: Thread<Data>) => number,
  onChange: (thread: Thread<Data>) => void,
): Donations<Data> {
  /** For each holder: its locks that others wait for, most urgent first, and the key that the first gives it. */
  const holders = new WeakMap<Thread<Data>, { readonly locks: Queue<LockState<Data>>; inherited: number }>();
  const keyOf = (thread: Thread<Data>): number =>
    Math.min(ownKeyOf(thread), holders.get(thread)?.inherited ?? Infinity);
  /** Wait queues are in the order of keys, so the first waiter speaks for all. */
  const offer = (lock: LockState<Data> | undefined): number => (lock?.firstWaiter ? keyOf(lock.firstWaiter) : Infinity);

  /** Returns whether what the thread inherits has changed. */
  function refresh(thread: Thread<Data>): boolean {
    const holder = holders.get(thread);
    const inherited = offer(holder?.locks.peek());
    if (holder === undefined || inherited === holder.inherited) return false;
    holder.inherited = inherited;
    onChange(thread);
    return true;
  }

  /** A loop, so that a chain may be any length. A deadlock cycle ends it too, once all are equal. */
  function donateThrough(first: Thread<Data>['waitingOn']): void {
    let lock = first;
    while (lock?.kind === 'lock' && lock.holder && lock.firstWaiter) {
      const thread: Thread<Data> = lock.holder;
      const holder = holders.get(thread) ?? { locks: new Queue(), inherited: Infinity };
      holders.set(thread, holder);
      if (!holder.locks.rekey(lock, offer(lock))) holder.locks.push(lock, offer(lock));
      lock = refresh(thread) ? thread.waitingOn : undefined;
    }
  }

  function lockReleased(lock: LockState<Data>, thread: Thread<Data>): void {
    // The holder of a program's own kind of lock may itself be waiting.
    if (holders.get(thread)?.locks.remove(lock) && refresh(thread)) donateThrough(thread.waitingOn);
  }

  // A release wakes only one waiter. The rest then wait for the new holder.
  return { keyOf, hooks: { lockWaited: donateThrough, lockAcquired: donateThrough, lockReleased } };
}
