import { roundTicks, ticksBetween } from '@pintos-ts/hw-timer';
import {
  defineScheduler,
  isOutranked,
  pickFrom,
  Queue,
  type Flag,
  type SchedulerPlugin,
  type Thread,
} from '@pintos-ts/kernel-core';
import { listOf } from './lists.js';

const quanta: Flag<string> = {
  name: 'quanta',
  help: "each queue's quantum, from queue 1; 0 is first come, first served, and the last number serves all further queues",
  default: '4,0',
};

const MOST_QUEUES = 1000;

interface Turn {
  /** Lower is nearer the head of its queue. */
  place: number;
  /** The `cpuTime` at which its quantum ends. */
  endsAt: number;
}

/** A thread that names no queue is below them all. */
function queueOf({ name, params: { queue } }: Thread): number {
  if (queue === undefined) return MOST_QUEUES + 1;
  if (typeof queue === 'number' && Number.isInteger(queue) && queue >= 1 && queue <= MOST_QUEUES) return queue;
  throw new RangeError(`the queue of "${name}" must be an integer from 1, the top, to ${MOST_QUEUES}, got ${queue}`);
}

/** One `Queue` holds them all, since a step of queue outweighs any place. */
const keyOf = (thread: Thread<Turn>): number => queueOf(thread) * 2 ** 42 + thread.data.place;

const quantumLeft = ({ cpuTime, data }: Thread<Turn>): number => ticksBetween(cpuTime, data.endsAt);

const reason = ({ params: { queue } }: Thread): string =>
  queue === undefined ? 'first of those that name no queue' : `head of queue ${queue}, the highest with a ready job`;

/** Multi-level queues: each job stays in the queue that it names, so a busy higher queue starves the lower ones. */
export function mlq(): SchedulerPlugin {
  return defineScheduler<Turn>({
    name: 'mlq',
    description: 'fixed queues by the param "queue", 1 on top; a higher queue preempts',
    flags: [quanta],
    multiCpu: true,
    create(host) {
      const isQuantum = (n: number): boolean => n === 0 || (Number.isFinite(n) && n >= 0.001);
      const lengths = listOf(host, quanta, '0, or numbers of 0.001 or more', isQuantum);
      const quantumOf = (thread: Thread): number => (lengths[queueOf(thread) - 1] ?? lengths.at(-1)) || Infinity;
      const ready = new Queue<Thread<Turn>>();
      let tail = 0;

      return {
        threadCreated: () => ({ place: 0, endsAt: 0 }),
        enqueue(thread, why) {
          const keepsTurn = (why === 'outranked' || why === 'interrupt') && quantumLeft(thread) > 0;
          if (!keepsTurn) {
            thread.data.place = ++tail;
            thread.data.endsAt = roundTicks(thread.cpuTime + quantumOf(thread));
          }
          ready.push(thread, keyOf(thread));
        },
        pick: pickFrom(host, ready, reason),
        withdraw: (thread) => ready.remove(thread),
        sliceClock: 'cpu',
        slice: quantumLeft,
        // Of equals that are running on several CPUs, the second test makes the one furthest from the head give way.
        shouldPreempt: (running) =>
          isOutranked(host, ready, running, queueOf) && isOutranked(host, ready, running, keyOf),
      };
    },
  });
}
