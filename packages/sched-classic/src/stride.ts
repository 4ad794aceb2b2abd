import { roundTicks } from '@pintos-ts/hw-timer';
import { defineScheduler, explained, pickFrom, Queue, type SchedulerPlugin, type Thread } from '@pintos-ts/kernel-core';
import { quantum, quantumSlices, ticketsOf } from './settings.js';

/** What one tick of CPU adds to the pass of a thread with one ticket. */
const STRIDE = 10_000;

interface Account {
  /** Added to the pass for time that it could not use. */
  lag: number;
}

/** Computed from totals and rounded, so that equal passes compare equal. */
const passOf = (thread: Thread<Account>): number =>
  roundTicks(thread.data.lag + (thread.cpuTime * STRIDE) / ticketsOf(thread));

/** Lottery without the luck: the lowest pass runs. A thread that wakes must still wait out the current slice. */
export function stride(): SchedulerPlugin {
  return defineScheduler<Account>({
    name: 'stride',
    description: 'exact shares in proportion to the param "tickets"',
    flags: [quantum],
    multiCpu: true,
    create(host) {
      const ready = new Queue<Thread<Account>>();
      const takeFirst = pickFrom(host, ready, (thread) => `lowest pass, ${passOf(thread)}`);
      /** By CPU. */
      const running: (Thread<Account> | undefined)[] = [];
      const here = (): number => (host.cpus > 1 ? host.cpu : 0);
      /** The lowest pass in play, or the last one if every CPU is idle. */
      let front = 0;

      function updateFront(): void {
        const next = ready.peek();
        let lowest = next ? passOf(next) : Infinity;
        for (const thread of running) if (thread) lowest = Math.min(lowest, passOf(thread));
        if (lowest < Infinity) front = lowest;
      }

      /**
       * By CPU: one slice before the highest pass that it has run. No thread can use more than one CPU, so on several a
       * rich one would fall ever further behind, and starve the others as soon as it had rivals.
       */
      const floors = new Array<number>(host.cpus > 1 ? host.cpus : 0).fill(0);

      function floorFor({ affinity }: Thread<Account>): number {
        return floors.reduce(
          (most, floor, cpu) => (affinity?.includes(cpu) === false ? most : Math.max(most, floor)),
          0,
        );
      }

      function pick(): Thread<Account> | undefined {
        const thread = (running[here()] = takeFirst());
        if (thread !== undefined && floors.length > 0) {
          const sliceBefore = passOf(thread) - (host.flag(quantum) * STRIDE) / ticketsOf(thread);
          floors[host.cpu] = Math.max(floors[host.cpu] as number, sliceBefore);
        }
        return thread;
      }

      function leave(): void {
        updateFront();
        running[here()] = undefined;
      }

      return {
        threadCreated: () => ({ lag: 0 }),
        enqueue(thread, reason) {
          if (reason === 'created' || reason === 'woken') {
            // Otherwise a thread back from a long sleep would keep the CPU until it had caught up.
            updateFront();
            thread.data.lag += Math.max(0, front - passOf(thread));
          }
          if (floors.length > 0) thread.data.lag += Math.max(0, floorFor(thread) - passOf(thread));
          ready.push(thread, passOf(thread));
          host.plot('pass', passOf(thread), thread);
        },
        pick: explained(pick, takeFirst.explanation),
        withdraw: (thread) => ready.remove(thread),
        threadBlocked: leave,
        threadExited: leave,
        ...quantumSlices(host),
      };
    },
  });
}
