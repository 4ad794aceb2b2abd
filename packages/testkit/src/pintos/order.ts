import type { Thread, WaitObject } from '@pintos-ts/kernel-core';
import { withPriority } from '../rules/history.js';
import type { Rule } from '../rules/rule.js';

// Who is picked. These rules go by the priorities that the scheduler has set; others judge those priorities.

/** The highest of these threads, and of several the first. */
export function highestOf(threads: Iterable<Thread>): Thread | undefined {
  let highest: Thread | undefined;
  for (const thread of threads) if (!highest || thread.priority > highest.priority) highest = thread;
  return highest;
}

/** Whether a blocked thread is in `thread.block()`. Then the program says whom to wake, and that never preempts. */
export const awaitsUnblock = ({ waitingOn, wakeTick }: Thread): boolean =>
  waitingOn ? 'setHolder' in waitingOn : wakeTick === undefined;

export const highestFirst: Rule = {
  number: 1,
  multiCpu: false,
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
  multiCpu: false,
  name: 'Wake the highest',
  statement: 'Of those who wait for a semaphore, lock or condition, the one with the highest priority now is woken.',
  watch(run) {
    /** What each waiter waits for and until when, the oldest first. */
    const waiting = new Map<Thread, { readonly object: WaitObject; readonly until: number }>();
    run.kernel.on('block', ({ thread }) => {
      const { waitingOn: object, wakeTick: until = Infinity } = thread;
      if (object && !awaitsUnblock(thread)) waiting.set(thread, { object, until });
    });
    return {
      enqueued(thread) {
        const wait = waiting.get(thread);
        if (!wait) return;
        const { object, until } = wait;
        const best = highestOf([...waiting.keys()].filter((other) => waiting.get(other)?.object === object)) as Thread;
        waiting.delete(thread);
        // A waiter whose time is up wakes whoever else waits.
        if (best === thread || run.kernel.now >= until) return;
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
