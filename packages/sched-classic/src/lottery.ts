import { defineScheduler, explained, type SchedulerPlugin, type Thread } from '@pintos-ts/kernel-core';
import { quantum, quantumSlices, ticketsOf } from './settings.js';
import { Urn } from './urn.js';

/** Each slice goes to the holder of a ticket drawn at random. Shares are right only in the long run. */
export function lottery(): SchedulerPlugin {
  return defineScheduler({
    name: 'lottery',
    description: 'random draws in proportion to the param "tickets"; seeded by -rs',
    flags: [quantum],
    create(host) {
      const ready = new Urn<Thread>();
      return {
        enqueue: (thread) => ready.add(thread, ticketsOf(thread)),
        pick: explained(() => ready.draw(host.random), {
          reason: (thread) => `won the draw with ${ticketsOf(thread)} tickets`,
        }),
        ...quantumSlices(host),
      };
    },
  });
}
