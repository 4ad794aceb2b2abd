import { defineScheduler, explained, type SchedulerPlugin, type Thread } from '@pintos-ts/kernel-core';
import { quantum, quantumSlices, ticketsOf } from './settings.js';
import { withShortlist } from './shortlist.js';
import { Urn } from './urn.js';

/** Each slice goes to the holder of a ticket drawn at random. Shares are right only in the long run. */
export function lottery(): SchedulerPlugin {
  return defineScheduler({
    name: 'lottery',
    description: 'random draws in proportion to the param "tickets"; seeded by -rs',
    flags: [quantum],
    multiCpu: true,
    create(host) {
      const ready = withShortlist(host, () => {
        const urn = new Urn<Thread>();
        return {
          add: (thread) => urn.add(thread, ticketsOf(thread)),
          remove: (thread) => urn.remove(thread),
          takeNext: () => urn.draw(host.random),
        };
      });

      return {
        enqueue: ready.add,
        pick: explained(ready.takeNext, { reason: (thread) => `won the draw with ${ticketsOf(thread)} tickets` }),
        withdraw: ready.remove,
        ...quantumSlices(host),
      };
    },
  });
}
