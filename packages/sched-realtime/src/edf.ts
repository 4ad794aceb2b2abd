import { roundTicks } from '@pintos-ts/hw-timer';
import { defineScheduler, type SchedulerPlugin, type Thread } from '@pintos-ts/kernel-core';
import { mostUrgentFirst } from './most-urgent.js';
import { deadlineOf, dueOf, releaseOf } from './params.js';

/** For a thread that does not say when its jobs are released: one is when it is created, and one at each wake-up. */
interface Job {
  /** Absent between jobs. */
  release: number | undefined;
}

const reasons = {
  best: 'earliest deadline',
  tie: 'ready longest of those with the earliest deadline',
  none: 'ready longest, and no ready thread has a deadline',
};

/**
 * Earliest deadline first. On one CPU it meets every deadline if any schedule can. In an overload late jobs come first
 * and make the others late too, and on several CPUs it can miss with nearly all of them idle.
 */
export function edf(): SchedulerPlugin {
  return defineScheduler<Job>({
    name: 'edf',
    description: 'earliest deadline first; preemptive',
    multiCpu: true,
    create(host) {
      const keyOf = (thread: Thread<Job>): number =>
        dueOf(thread) ?? roundTicks((releaseOf(thread) ?? thread.data.release ?? host.now) + deadlineOf(thread));
      const hooks = mostUrgentFirst(host, { keyOf, reasons });
      return {
        ...hooks,
        threadCreated: () => ({ release: host.now }),
        enqueue(thread, reason) {
          thread.data.release ??= host.now;
          hooks.enqueue(thread, reason);
        },
        threadBlocked(thread) {
          // Waiting for a lock is part of a job.
          if (thread.waitingOn?.kind !== 'lock') thread.data.release = undefined;
        },
      };
    },
  });
}
