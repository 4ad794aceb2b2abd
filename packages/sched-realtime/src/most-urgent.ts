import { isOutranked, pickFrom, Queue, type Scheduler, type SchedulerHost, type Thread } from '@pintos-ts/kernel-core';
import { donations } from './donation.js';

export interface Urgency<Data> {
  /** The lowest runs. `Infinity` for a thread that is not real-time. */
  readonly keyOf: (thread: Thread<Data>) => number;
  /** For explanations: what the lowest key means, and the param without which a thread has none. */
  readonly best: string;
  readonly needs: 'period' | 'deadline';
  readonly donates: boolean;
}

/** All but `threadCreated`, which is for the policy that keeps `Data`. */
export type Hooks<Data> = Omit<Scheduler, 'threadCreated' | 'pick'> & { pick(): Thread<Data> | undefined };

/** The most urgent threads run, on whichever CPUs, until they block or one that is strictly more urgent is ready. */
export function mostUrgentFirst<Data>(host: SchedulerHost<Data>, urgency: Urgency<Data>): Hooks<Data> {
  const { keyOf: ownKeyOf, best, needs, donates } = urgency;
  const ready = new Queue<Thread<Data>>();
  const { keyOf, hooks } = donates ? donations(ownKeyOf, reorder) : { keyOf: ownKeyOf, hooks: {} };

  function reorder(thread: Thread<Data>): void {
    ready.rekey(thread, keyOf(thread));
    host.reorder?.(thread);
  }

  // Asked just after a pick, so the first in the queue is the runner-up.
  function reason(thread: Thread<Data>): string {
    const next = ready.peek();
    if (keyOf(thread) === Infinity) return `ready longest, and no ready thread has a ${needs}`;
    if (keyOf(thread) < ownKeyOf(thread)) return `${best}, inherited through a lock`;
    return next !== undefined && keyOf(next) === keyOf(thread) ? `ready longest of those with the ${best}` : best;
  }

  return {
    enqueue: (thread: Thread<Data>) => ready.push(thread, keyOf(thread)),
    pick: pickFrom(host, ready, reason),
    withdraw: (thread: Thread<Data>) => ready.remove(thread),
    slice: () => Infinity,
    shouldPreempt: (running: Thread<Data>) => isOutranked(host, ready, running, keyOf),
    waitKey: keyOf,
    ...hooks,
  };
}
