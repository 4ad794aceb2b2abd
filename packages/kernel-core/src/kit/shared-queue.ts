import type { Queue } from '../queue/queue.js';
import type { SchedulerHost } from '../types/scheduler.js';
import type { Thread } from '../types/thread.js';
import { explained, type ExplainedPick } from './explained.js';
import { hasIdleHome, hasSeveralCpus, mayRunOn, suitsCpu } from './placement.js';

// For policies that keep one queue for all CPUs. Like any plugin's code, these use only the public contract.

type FullHost<Data> = Required<SchedulerHost<Data>>;

/**
 * Makes a `pick` that takes the first thread of a queue. With several CPUs it takes the first that may run on the one
 * that asks, and sees that a thread goes back to its last CPU if that is idle. `reason` says why a thread was first.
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
    const thread = ownReturner(host, ready) ?? firstForHere(host, ready);
    wasFirst = thread === ready.peek();
    if (thread !== undefined) ready.remove(thread);
    return thread;
  };
  return explained(pick, { reason: (thread) => (wasFirst ? reason(thread) : 'first in line for this CPU'), order });
}

/** For an idle CPU: a thread that last ran on it, if there are other idle CPUs for all who are ahead. */
function ownReturner<Data>(host: FullHost<Data>, ready: Queue<Thread<Data>>): Thread<Data> | undefined {
  if (host.runningOn(host.cpu) !== undefined) return undefined;
  let idle = 0;
  for (let cpu = 0; cpu < host.cpus && idle < ready.size; cpu++) if (host.runningOn(cpu) === undefined) idle++;
  for (const thread of ready.firstFew(idle)) {
    if (thread.cpu === host.cpu) return thread;
    // Which CPU is left for this one would matter.
    if (thread.affinity !== undefined && mayRunOn(thread, host.cpu)) break;
  }
  return undefined;
}

/** The first thread that may run here, leaving aside those that their own idle CPUs are about to take. */
function firstForHere<Data>(host: FullHost<Data>, ready: Queue<Thread<Data>>): Thread<Data> | undefined {
  const first = ready.peek();
  if (first === undefined || suitsCpu(host, first)) return first;
  const leftFor = new Map<number | undefined, Thread<Data>>();
  const nextFor = (cpu: number): Thread<Data> | undefined =>
    ready.find((thread) => mayRunOn(thread, cpu) && leftFor.get(thread.cpu) !== thread);
  for (;;) {
    const thread = nextFor(host.cpu);
    if (!thread || !hasIdleHome(host, thread) || leftFor.has(thread.cpu)) return thread;
    if (nextFor(thread.cpu as number) !== thread) return thread;
    leftFor.set(thread.cpu, thread);
  }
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

function isBestPlace<Data>(
  host: FullHost<Data>,
  ready: Queue<Thread<Data>>,
  runningKey: number,
  keyOf: (thread: Thread<Data>) => number,
): boolean {
  const rival = ready.find((thread) => mayRunOn(thread, host.cpu));
  if (rival === undefined || !(keyOf(rival) < runningKey)) return false;
  for (let cpu = 0; cpu < host.cpus; cpu++) {
    const other = host.runningOn(cpu);
    if (mayRunOn(rival, cpu) && (other === undefined || keyOf(other) > runningKey)) return false;
  }
  return true;
}
