import { describe, expect, test } from 'vitest';
import { verify } from '../src/index.js';
import { mlfqsWith } from './solutions/mlfqs.js';
import { priorityWith } from './solutions/priority.js';

/** A right priority scheduler, with some hooks changed. */
const altered = (change) => ({
  name: 'priority',
  create(host) {
    const right = priorityWith().create(host);
    return { ...right, ...change(right, host) };
  },
});
const waitersOf = (host, lock) => [...host.threads()].filter(({ waitingOn }) => waitingOn === lock);

describe('a default run finds a scheduler that', () => {
  test.each(
    Object.entries({
      'goes by its base when a donated holder ups a semaphore': (right, host) => {
        let from;
        return {
          enqueue: (thread, why) => ((from = thread.data.from), right.enqueue(thread, why)),
          shouldPreempt(running, cause) {
            if (cause === 'wake' && from === 'semaphore') host.setPriority(running, running.basePriority);
            return right.shouldPreempt(running, cause);
          },
        };
      },
      'never lists a lock that its holder has had before': (right) => ({
        lockAcquired(lock, holder) {
          if (!(holder.data.had ??= new Set()).has(lock)) right.lockAcquired(lock, holder);
          holder.data.had.add(lock);
        },
      }),
      'lets a thread donate only in its first two waits': (right) => ({
        lockWaited: (lock, waiter) =>
          (waiter.data.waits = (waiter.data.waits ?? 0) + 1) > 2 || right.lockWaited(lock, waiter),
      }),
      'has room for 16 donors to a lock': (right, host) => ({
        lockWaited: (lock, waiter) => waitersOf(host, lock).length > 16 || right.lockWaited(lock, waiter),
      }),
      'has room for 16 locks in a thread': (right) => ({
        lockAcquired: (lock, holder) => holder.data.locks.length >= 16 || right.lockAcquired(lock, holder),
      }),
      'has a table for 256 thread ids': (right) => ({
        lockWaited: (lock, waiter) => lock.holder.id >= 256 || right.lockWaited(lock, waiter),
      }),
    }),
  )('%s', (_, change) => {
    expect([6, 7]).toContain(verify(altered(change), { rules: 'priority', shrink: false }).failure?.number);
  });
});

test.each([
  ['on a whole second', (ticks) => ticks % 100 === 0],
  ['on the tick before one', (ticks) => ticks % 100 === 99],
  ['after 16 bits of ticks', (ticks) => ticks >= 2 ** 16],
])('a default run finds a sleeper that does not preempt %s', (_, isDeaf) => {
  const plugin = altered((right, host) => ({
    shouldPreempt: (running, cause) => !(cause === 'tick' && isDeaf(host.ticks)) && right.shouldPreempt(running, cause),
  }));
  const { failure } = verify(plugin, { rules: 'priority', shrink: false });
  expect([failure?.number, isDeaf(failure?.time)]).toEqual([4, true]);
});

describe('MLFQS is also judged', () => {
  test('after a 16-bit count of ticks has wrapped', () => {
    const { failure } = verify(mlfqsWith('counts ticks in 16 bits'), { rules: 'mlfqs', shrink: false });
    expect(failure).toMatchObject({ number: 8, time: 2 ** 16 });
  });

  test.each([
    [['a figure overflows']],
    [['multiplies before it divides', 'the product overflows']],
    [['the dividend overflows']],
  ])('with large figures: %s', (quirks) => {
    const { failure } = verify(mlfqsWith(...quirks), { rules: 'mlfqs', shrink: false });
    expect(failure).toMatchObject({ number: 9, required: expect.stringContaining('overflowed 32 bits') });
  });

  test('at another frequency, which the failure gives', () => {
    const plugin = mlfqsWith('a second is 100 ticks');
    const { failure } = verify(plugin, { rules: 'mlfqs' });
    expect(failure).toMatchObject({ number: 8, frequency: 50, time: 50 });
    const again = { rules: 'mlfqs', runs: 1, workloads: [failure.workload], frequency: 50 };
    expect(verify(plugin, again).failure).toMatchObject({ source: 0, time: 50 });
  });
});

test('a figure that changes because it is read is told as that', () => {
  expect(verify(mlfqsWith('a read scales recent_cpu'), { rules: 'mlfqs' }).report).toContain(
    'changes merely because it is read',
  );
});

test('shrinking tells its progress, and stops at its budget', () => {
  const sizes = [];
  const slow = { threads: [{ name: 't', count: 64, nice: 20, steps: [{ run: 240 }] }] };
  const { failure } = verify(mlfqsWith('a figure overflows'), {
    ...{ rules: 'mlfqs', workloads: [slow] },
    onShrink: (threads) => sizes.push(threads),
  });
  expect(failure).toMatchObject({ number: 9, source: 0, partlyShrunk: true });
  expect(sizes[0]).toBe(64);
  expect(sizes.at(-1)).toBeLessThan(64);
});
