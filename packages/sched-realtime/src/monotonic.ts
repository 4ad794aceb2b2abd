import { defineScheduler, type SchedulerPlugin } from '@pintos-ts/kernel-core';
import { donate, isDonating } from './donation.js';
import { mostUrgentFirst } from './most-urgent.js';
import { deadlineOf, periodOf } from './params.js';

// Fixed priorities: a thread is as urgent in one job as in the next.

/**
 * Rate monotonic: the best of all fixed priorities, when each job is due at the next release. It may miss deadlines on
 * a CPU that is only 70% busy, but an overload hurts the longest periods first.
 */
export function rm(): SchedulerPlugin {
  return defineScheduler({
    name: 'rm',
    description: 'rate monotonic: the shortest period first; preemptive',
    flags: [donate],
    multiCpu: true,
    create: (host) =>
      mostUrgentFirst(host, { keyOf: periodOf, best: 'shortest period', needs: 'period', donates: isDonating(host) }),
  });
}

/** Deadline monotonic: the best of all fixed priorities also when jobs are due before the next release. */
export function dm(): SchedulerPlugin {
  return defineScheduler({
    name: 'dm',
    description: 'deadline monotonic: the shortest relative deadline first; preemptive',
    flags: [donate],
    multiCpu: true,
    create: (host) =>
      mostUrgentFirst(host, {
        keyOf: deadlineOf,
        best: 'shortest relative deadline',
        needs: 'deadline',
        donates: isDonating(host),
      }),
  });
}
