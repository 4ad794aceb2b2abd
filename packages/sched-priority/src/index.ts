import {
  defineScheduler,
  isOutranked,
  pickFrom,
  PRI_MAX,
  Queue,
  type Flag,
  type SchedulerPlugin,
  type Thread,
} from '@pintos-ts/kernel-core';
import { donationHooks, type Donations } from './donation.js';

const handout: Flag<boolean> = {
  name: 'handout',
  help: "the course handout's rules: no donation, first-come wait queues, and wake-ups do not preempt",
  default: false,
};

/** Queues take the lowest key first. */
const keyOf = (thread: Thread): number => PRI_MAX - thread.priority;

/** It is asked just after a pick, so the first in the queue is the runner-up. */
const reasonOver = (next: Thread | undefined, { priority }: Thread): string =>
  next?.priority === priority ? `ready longest at priority ${priority}` : 'highest priority';

/** Strict priorities, round robin among equals, and nested donation. A busy high thread starves all below it. */
export function priority(): SchedulerPlugin {
  return defineScheduler<Donations>({
    name: 'priority',
    description: 'strict priorities, round robin among equals, nested donation',
    flags: [handout],
    multiCpu: true,
    create(host) {
      const ready = new Queue<Thread<Donations>>();
      const full = !host.flag(handout);

      function setPriority(thread: Thread<Donations>, value: number): void {
        host.setPriority(thread, value);
        ready.rekey(thread, keyOf(thread));
      }

      return {
        threadCreated: () => ({ contested: undefined }),
        enqueue: (thread) => ready.push(thread, keyOf(thread)),
        pick: pickFrom(host, ready, (thread) => reasonOver(ready.peek(), thread)),
        withdraw: (thread) => ready.remove(thread),
        shouldPreempt: (running, cause) =>
          (full || cause === 'create' || cause === 'priority') && isOutranked(host, ready, running, keyOf),
        ...(full && { waitKey: keyOf, ...donationHooks(setPriority) }),
      };
    },
  });
}
