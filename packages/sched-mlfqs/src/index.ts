import { defineScheduler, type SchedulerPlugin } from '@pintos-ts/kernel-core';
import { createMlfqs, handout, inherit } from './scheduler.js';

/** The 4.4BSD scheduler: the more CPU a thread has had of late, the lower its priority. It has no donation. */
export function mlfqs(): SchedulerPlugin {
  return defineScheduler({
    name: 'mlfqs',
    description: '4.4BSD feedback queues, from nice, recent_cpu and load_avg',
    flags: [handout, inherit],
    multiCpu: true,
    create: createMlfqs,
  });
}
