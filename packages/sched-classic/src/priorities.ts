import {
  defineScheduler,
  isOutranked,
  pickFrom,
  Queue,
  type Scheduler,
  type SchedulerHost,
  type SchedulerPlugin,
  type Thread,
} from '@pintos-ts/kernel-core';
import { quantum, quantumSlices, rankOf } from './settings.js';

// The textbook's three kinds of priority scheduling. None has donation, and under each a busy high job starves the rest.

/** Queues take the lowest key first. */
const byPriority = (thread: Thread): number => 0 - rankOf(thread);

/** Ids rise in the order of arrival, and one step of priority outweighs them all. */
const byPriorityThenArrival = (thread: Thread): number => byPriority(thread) * 2 ** 32 + thread.id;

function highestFirst(
  host: SchedulerHost,
  ready: Queue<Thread>,
  keyOf: (thread: Thread) => number,
  tie: string,
): Scheduler {
  // Asked just after a pick, so the first in the queue is the runner-up.
  function reason(thread: Thread): string {
    const next = ready.peek();
    return next !== undefined && rankOf(next) === rankOf(thread) ? tie : 'highest priority';
  }
  return {
    enqueue: (thread) => ready.push(thread, keyOf(thread)),
    pick: pickFrom(host, ready, reason),
    withdraw: (thread) => ready.remove(thread),
  };
}

function earliestOfHighest(host: SchedulerHost, ready: Queue<Thread>): Scheduler {
  const tie = 'first to arrive at the highest priority';
  return { ...highestFirst(host, ready, byPriorityThenArrival, tie), slice: () => Infinity };
}

/** Priorities without preemption. An urgent job waits for whichever job has just begun. */
export function priorityNp(): SchedulerPlugin {
  return defineScheduler({
    name: 'priority-np',
    description: 'highest priority first, then earliest arrival; no preemption',
    multiCpu: true,
    create: (host) => earliestOfHighest(host, new Queue()),
  });
}

/** Priorities with preemption. Equals never take turns. */
export function priorityP(): SchedulerPlugin {
  return defineScheduler({
    name: 'priority-p',
    description: 'highest priority first, then earliest arrival; a strictly higher job preempts',
    multiCpu: true,
    create(host) {
      const ready = new Queue<Thread>();
      return {
        ...earliestOfHighest(host, ready),
        // Of equals that are running on several CPUs, the second test makes the last to arrive give way.
        shouldPreempt: (running) =>
          isOutranked(host, ready, running, byPriority) && isOutranked(host, ready, running, byPriorityThenArrival),
      };
    },
  });
}

/** Priorities with preemption, and round robin among equals. A preempted job loses the rest of its turn. */
export function priorityRr(): SchedulerPlugin {
  return defineScheduler({
    name: 'priority-rr',
    description: 'highest priority first, round robin among equals; a strictly higher job preempts',
    flags: [quantum],
    multiCpu: true,
    create(host) {
      const ready = new Queue<Thread>();
      return {
        ...highestFirst(host, ready, byPriority, 'ready longest at the highest priority'),
        ...quantumSlices(host),
        shouldPreempt: (running) => isOutranked(host, ready, running, byPriority),
      };
    },
  });
}
