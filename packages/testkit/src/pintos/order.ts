import type { Thread } from '@pintos-ts/kernel-core';
import { withPriority } from '../rules/history.js';
import type { Rule } from '../rules/rule.js';

// Who is picked. These rules go by the priorities that the scheduler has set; others judge those priorities.

/** The highest of these threads, and of several the first. */
export function highestOf(threads: Iterable<Thread>): Thread | undefined {
  let highest: Thread | undefined;
  for (const thread of threads) if (!highest || thread.priority > highest.priority) highest = thread;
  return highest;
}

export const highestFirst: Rule = {
  number: 1,
  name: 'Highest first',
  statement: 'The CPU goes to a ready thread of the highest effective priority, going by priorities as they are now.',
  watch(run) {
    let isIdling = false;
    run.kernel.on('switch', () => (isIdling = false));
    return {
      picked(thread) {
        const best = highestOf(run.ready);
        if (!best || best.priority <= thread.priority) return;
        run.fail({
          threads: [thread, best],
          seen: `${withPriority(thread)} was picked while ${withPriority(best)} was ready.`,
          required: `${best.name} runs first.`,
        });
      },
      // The contract lets a scheduler that has set a timer pick nothing.
      ticked(running) {
        const best = running ? undefined : highestOf(run.ready);
        if (best && isIdling) {
          run.fail({
            threads: [best],
            seen: `The CPU idles while ${withPriority(best)} is ready.`,
            required: `${best.name} runs.`,
          });
        }
        isIdling = best !== undefined;
      },
    };
  },
};

export const wakeTheHighest: Rule = {
  number: 5,
  name: 'Wake the highest',
  statement: 'Of those who wait for a semaphore, lock or condition, the one with the highest priority now is woken.',
  watch(run) {
    /** What each waiter waits for, the oldest first. */
    const waiting = new Map<Thread, NonNullable<Thread['waitingOn']>>();
    run.kernel.on('block', ({ thread }) => thread.waitingOn && waiting.set(thread, thread.waitingOn));
    return {
      enqueued(thread) {
        const object = waiting.get(thread);
        if (!object) return;
        const best = highestOf([...waiting.keys()].filter((other) => waiting.get(other) === object)) as Thread;
        waiting.delete(thread);
        if (best === thread) return;
        if (best.priority === thread.priority) return run.note('Of two equal waiters, the newer may wake first.');
        run.fail({
          threads: [thread, best],
          seen: `The ${object.kind} ${object.name} woke ${withPriority(thread)} while ${withPriority(best)} was waiting for it.`,
          required: `${best.name} wakes first.`,
        });
      },
    };
  },
};
