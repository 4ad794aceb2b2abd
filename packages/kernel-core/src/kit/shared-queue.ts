import type { Queue } from '../queue/queue.js';
import { assignedHere } from '../smp/assignment.js';
import { hasSeveralCpus, isBestPlace } from '../smp/placement.js';
import type { SchedulerHost } from '../types/scheduler.js';
import type { Thread } from '../types/thread.js';
import { explained, type ExplainedPick } from './explained.js';

// For policies that keep one queue for all CPUs. Like any plugin's code, these use only the public contract.

/**
 * Makes a `pick` that takes the first thread of a queue. With several CPUs it takes the first that may run on the one
 * that asks, and sees that a thread goes back to its last CPU if that is idle, or stays if those ahead of it have idle
 * ones. `reason` says why a thread was first.
 */
export function pickFrom<Data>(
  host: SchedulerHost<Data>,
  ready: Queue<Thread<Data>>,
  reason: (thread: Thread<Data>) => string = () => 'first in the queue',
): ExplainedPick<Data> {
  const order = (): Iterable<Thread<Data>> => ready;
  if (!hasSeveralCpus(host)) return explained(() => ready.pop(), { reason, order });

  let wasFirst = true;
  const pick = (): Thread<Data> | undefined => {
    const thread = assignedHere(host, ready);
    wasFirst = thread === ready.peek();
    if (thread !== undefined) ready.remove(thread);
    return thread;
  };
  return explained(pick, { reason: (thread) => (wasFirst ? reason(thread) : 'first in line for this CPU'), order });
}

/**
 * An answer for `shouldPreempt`: whether a thread in the queue has a strictly lower key than the running one. With
 * several CPUs, it also must have nowhere better to go: no idle CPU, and none whose thread is worse.
 */
export function isOutranked<Data>(
  host: SchedulerHost<Data>,
  ready: Queue<Thread<Data>>,
  running: Thread<Data>,
  keyOf: (thread: Thread<Data>) => number,
): boolean {
  const best = ready.peek();
  if (best === undefined || !(keyOf(best) < keyOf(running))) return false;
  return !hasSeveralCpus(host) || isBestPlace(host, ready, keyOf(running), keyOf);
}
