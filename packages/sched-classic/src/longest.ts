import {
  defineScheduler,
  isOutranked,
  pickFrom,
  Queue,
  type SchedulerPlugin,
  type Thread,
} from '@pintos-ts/kernel-core';
import { burstOf, remaining } from './settings.js';

/** Queues take the lowest key first. A thread that does not declare its length still goes last. */
const longestFirst = (ticks: number): number => (ticks === Infinity ? Infinity : 0 - ticks);

/** Longest job first. It must be told each job's length, and short jobs wait longest. */
export function ljf(): SchedulerPlugin {
  return defineScheduler({
    name: 'ljf',
    description: 'longest CPU burst first; no preemption',
    multiCpu: true,
    create(host) {
      const ready = new Queue<Thread>();
      return {
        enqueue: (thread) => ready.push(thread, longestFirst(burstOf(thread))),
        pick: pickFrom(host, ready, (thread) => `longest burst, ${burstOf(thread)}`),
        withdraw: (thread) => ready.remove(thread),
        slice: () => Infinity,
      };
    },
  });
}

const keyOf = (thread: Thread): number => longestFirst(remaining(thread));

/** Below 0 if `a` comes first. Ids rise in the order of arrival. */
const compare = (a: Thread, b: Thread): number => (keyOf(a) === keyOf(b) ? a.id - b.id : keyOf(a) - keyOf(b));

/** Longest remaining time first. Jobs are worn down level, and then take turns at every tick, so all finish late. */
export function lrtf(): SchedulerPlugin {
  return defineScheduler({
    name: 'lrtf',
    description: 'longest remaining CPU burst first, then earliest arrival; judged at every tick',
    multiCpu: true,
    create(host) {
      const ready = new Queue<Thread>(({ id }) => id);
      return {
        enqueue: (thread) => ready.push(thread, keyOf(thread)),
        pick: pickFrom(host, ready, (thread) => `most time left, ${remaining(thread)}`),
        withdraw: (thread) => ready.remove(thread),
        slice: () => Infinity,
        // No one number holds both the time and the tie, so each thread is measured against the running one.
        shouldPreempt: (running) => isOutranked(host, ready, running, (thread) => compare(thread, running)),
      };
    },
  });
}
