import { defineScheduler, type SchedulerPlugin } from '@pintos-ts/kernel-core';
import { mostUrgentFirst } from './most-urgent.js';
import { periodOf } from './params.js';

const reasons = {
  best: 'shortest period',
  tie: 'ready longest of those with the shortest period',
  none: 'ready longest, and no ready thread has a period',
};

/**
 * Rate monotonic: the best of all fixed priorities, when each job is due at the next release. It may miss deadlines on
 * a CPU that is only 70% busy, but an overload hurts the longest periods first.
 */
export function rm(): SchedulerPlugin {
  return defineScheduler({
    name: 'rm',
    description: 'rate monotonic: the shortest period first; preemptive',
    multiCpu: true,
    create: (host) => mostUrgentFirst(host, { keyOf: periodOf, reasons }),
  });
}
