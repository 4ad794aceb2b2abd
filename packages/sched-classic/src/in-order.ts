import {
  defineScheduler,
  pickFrom,
  Queue,
  type Scheduler,
  type SchedulerHost,
  type SchedulerPlugin,
  type Thread,
} from '@pintos-ts/kernel-core';
import { quantum, quantumSlices } from './settings.js';

function inOrder(host: SchedulerHost): Scheduler {
  const ready = new Queue<Thread>();
  return {
    enqueue: (thread) => ready.push(thread),
    pick: pickFrom(host, ready, () => 'ready longest'),
    withdraw: (thread) => ready.remove(thread),
  };
}

/** First come, first served. One long job holds up a convoy of short ones. */
export function fifo(): SchedulerPlugin {
  return defineScheduler({
    name: 'fifo',
    aliases: ['fcfs'],
    description: 'first come, first served; no preemption',
    multiCpu: true,
    create: (host) => ({ ...inOrder(host), slice: () => Infinity }),
  });
}

/** Round robin. Everyone starts soon, but jobs of equal length all finish late. */
export function rr(): SchedulerPlugin {
  return defineScheduler({
    name: 'rr',
    description: 'round robin',
    flags: [quantum],
    multiCpu: true,
    create: (host) => ({ ...inOrder(host), ...quantumSlices(host) }),
  });
}
