import { defineScheduler, explained, suitsCpu, type SchedulerPlugin, type Thread } from '@pintos-ts/kernel-core';
import { quantum, quantumSlices, ticketsOf } from './settings.js';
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

      /** A winner that belongs on another CPU is put back after the draw. */
      function pick(): Thread | undefined {
        const others: Thread[] = [];
        let winner = ready.draw(host.random);
        for (; winner && !suitsCpu(host, winner); winner = ready.draw(host.random)) others.push(winner);
        others.forEach(enqueue);
        return winner;
      }

      return {
        enqueue,
        pick: explained(pick, { reason: (thread) => `won the draw with ${ticketsOf(thread)} tickets` }),
        withdraw: (thread) => ready.remove(thread),
        ...quantumSlices(host),
      };
    },
  });
}
