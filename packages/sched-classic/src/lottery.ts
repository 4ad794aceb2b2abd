import { defineScheduler, explained, type SchedulerPlugin, type Thread } from '@pintos-ts/kernel-core';
import { quantum, quantumSlices, ticketsOf } from './settings.js';
import { pickByShortlist } from './shortlist.js';
import { Urn } from './urn.js';

/** Each slice goes to the holder of a ticket drawn at random. Shares are right only in the long run. */
export function lottery(): SchedulerPlugin {
  return defineScheduler({
    name: 'lottery',
    description: 'random draws in proportion to the param "tickets"; seeded by -rs',
    flags: [quantum],
    multiCpu: true,
    create(host) {
      const ready = new Urn<Thread>();
      const enqueue = (thread: Thread): void => ready.add(thread, ticketsOf(thread));
      const pick = pickByShortlist(host, { takeNext: () => ready.draw(host.random), putBack: enqueue });

      return {
        enqueue,
        pick: explained(pick, { reason: (thread) => `won the draw with ${ticketsOf(thread)} tickets` }),
        withdraw: (thread) => ready.remove(thread),
        ...quantumSlices(host),
      };
    },
  });
}
