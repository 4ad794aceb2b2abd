import {
  defineScheduler,
  explained,
  Queue,
  type Scheduler,
  type SchedulerPlugin,
  type Thread,
} from '@pintos-ts/kernel-core';
import { quantum, quantumSlices } from './settings.js';

function inOrder(): Scheduler {
  const ready = new Queue<Thread>();
  return {
    enqueue: (thread) => ready.push(thread),
    pick: explained(() => ready.pop(), { reason: () => 'ready longest', order: () => ready }),
  };
}

/** First come, first served. One long job holds up a convoy of short ones. */
export function fifo(): SchedulerPlugin {
  return defineScheduler({
    name: 'fifo',
    aliases: ['fcfs'],
    description: 'first come, first served; no preemption',
    create: () => ({ ...inOrder(), slice: () => Infinity }),
  });
}

/** Round robin. Everyone starts soon, but jobs of equal length all finish late. */
export function rr(): SchedulerPlugin {
  return defineScheduler({
    name: 'rr',
    description: 'round robin',
    flags: [quantum],
    create: (host) => ({ ...inOrder(), ...quantumSlices(host) }),
  });
}
