import {
  defineScheduler,
  isOutranked,
  pickFrom,
  Queue,
  type SchedulerPlugin,
  type Thread,
} from '@pintos-ts/kernel-core';
import { burstOf, remaining } from './settings.js';

/** Shortest job first. It must be told each job's length, and a stream of short jobs starves a long one. */
export function sjf(): SchedulerPlugin {
  return defineScheduler({
    name: 'sjf',
    description: 'shortest CPU burst first; no preemption',
    multiCpu: true,
    create(host) {
      const ready = new Queue<Thread>();
      return {
        enqueue: (thread) => ready.push(thread, burstOf(thread)),
        pick: pickFrom(host, ready, (thread) => `shortest burst, ${burstOf(thread)}`),
        withdraw: (thread) => ready.remove(thread),
        slice: () => Infinity,
      };
    },
  });
}

/** Shortest remaining time first: the least mean waiting there can be, with the faults of `sjf`. */
export function srtf(): SchedulerPlugin {
  return defineScheduler({
    name: 'srtf',
    description: 'shortest remaining CPU burst first; a strictly shorter job preempts',
    multiCpu: true,
    create(host) {
      const ready = new Queue<Thread>();
      return {
        enqueue: (thread) => ready.push(thread, remaining(thread)),
        pick: pickFrom(host, ready, (thread) => `least time left, ${remaining(thread)}`),
        withdraw: (thread) => ready.remove(thread),
        slice: () => Infinity,
        shouldPreempt: (running) => isOutranked(host, ready, running, remaining),
      };
    },
  });
}
