import { isOutranked, pickFrom, Queue, type Scheduler, type SchedulerHost, type Thread } from '@pintos-ts/kernel-core';

export interface Urgency<Data> {
  /** The lowest runs. `Infinity` for a thread that is not real-time. */
  keyOf(thread: Thread<Data>): number;
  /** Why a thread was picked: it had the lowest key, it shared it, or no ready thread had one. */
  readonly reasons: { readonly best: string; readonly tie: string; readonly none: string };
}

/** All but `threadCreated`, which is for the policy that keeps `Data`. */
type Hooks<Data> = Omit<Scheduler, 'threadCreated' | 'pick'> & { pick(): Thread<Data> | undefined };

/** The most urgent threads run, on whichever CPUs, until they block or one that is strictly more urgent is ready. */
export function mostUrgentFirst<Data>(host: SchedulerHost<Data>, { keyOf, reasons }: Urgency<Data>): Hooks<Data> {
  const ready = new Queue<Thread<Data>>();

  // Asked just after a pick, so the first in the queue is the runner-up.
  function reason(thread: Thread<Data>): string {
    const next = ready.peek();
    if (keyOf(thread) === Infinity) return reasons.none;
    return next !== undefined && keyOf(next) === keyOf(thread) ? reasons.tie : reasons.best;
  }

  return {
    enqueue: (thread: Thread<Data>) => ready.push(thread, keyOf(thread)),
    pick: pickFrom(host, ready, reason),
    withdraw: (thread: Thread<Data>) => ready.remove(thread),
    slice: () => Infinity,
    shouldPreempt: (running: Thread<Data>) => isOutranked(host, ready, running, keyOf),
    waitKey: keyOf,
  };
}
