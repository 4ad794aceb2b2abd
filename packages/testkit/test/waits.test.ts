import { defineKernel } from '@pintos-ts/kernel-core';
import { mlfqs } from '@pintos-ts/sched-mlfqs';
import { priority } from '@pintos-ts/sched-priority';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { judgeTest } from '../src/index.js';

// The rules, on waits that end in other ways than by the scheduler's choice.

function breachOf(plugin, main) {
  const group = plugin.name === 'mlfqs' ? 'mlfqs' : 'priority';
  const flags = group === 'mlfqs' ? ['-mlfqs'] : [];
  const test = { name: 'waits', group, flags, timeLimit: 100, main };
  const { rules, breach } = judgeTest(defineKernel({ schedulers: [plugin] }), test);
  expect(rules).toBe(group);
  return breach;
}

/** Each kind of wait, and how to end one. A waiter may be left waiting for ever. */
function waitsOn({ thread, sync, intr }) {
  const [semaphore, lock, condition, custom] = [sync.semaphore(0), sync.lock(), sync.condition(), sync.customLock()];
  const parked = [];
  function* holding(task) {
    yield* lock.acquire();
    yield* task();
    yield* lock.release();
  }
  const unblockNewest = () => parked.length > 0 && thread.unblock(parked.pop());
  return {
    down: () => semaphore.down(),
    downWithin: (ticks) => semaphore.downWithin(ticks),
    up: () => semaphore.up(),
    *upLater(ticks) {
      intr.after(ticks, () => void semaphore.up());
    },
    wait: () => holding(() => condition.wait(lock)),
    waitWithin: (ticks) => holding(() => condition.waitWithin(lock, ticks)),
    signal: () => holding(() => condition.signal(lock)),
    *block() {
      yield* intr.disable();
      parked.push(thread.current());
      yield* thread.block({ on: custom });
      yield* intr.enable();
    },
    *unblock() {
      unblockNewest();
    },
    *unblockLater(ticks) {
      intr.after(ticks, unblockNewest);
    },
  };
}

/** A higher thread waits with no limit, and then a lower one. */
const twoWaiters = (high, low, then) =>
  function* (api) {
    const waits = waitsOn(api);
    yield* api.thread.create('low', () => waits[low](5), { priority: 35 });
    yield* api.thread.create('high', () => waits[high](), { priority: 40 });
    if (then) yield* waits[then]();
    yield* api.timer.sleep(10);
  };

test.each([
  ['down', 'downWithin'],
  ['wait', 'waitWithin'],
])('a higher thread may stay in %s while a lower one times out of %s', (high, low) => {
  expect(breachOf(priority(), twoWaiters(high, low))).toBeUndefined();
});

test('a program may unblock any waiter of its own lock', () => {
  function* main(api) {
    const { block, unblock } = waitsOn(api);
    yield* api.thread.create('high', block, { priority: 40 });
    yield* api.thread.create('low', block, { priority: 35 });
    yield* unblock();
    yield* api.timer.sleep(1);
  }
  expect(breachOf(priority(), main)).toBeUndefined();
});

test.each([
  ['down', 'downWithin', 'up'],
  ['wait', 'waitWithin', 'signal'],
])('beside %s, a lower thread that is woken from %s before its time is still a breach', (high, low, wake) => {
  const firstCome = { ...priority(), create: (host) => ({ ...priority().create(host), waitKey: undefined }) };
  expect(breachOf(firstCome, twoWaiters(high, low, wake))).toMatchObject({ number: 5, threads: ['low', 'high'] });
});

test.each([priority(), mlfqs()])('$name breaks no rule, however waits end', (plugin) => {
  const calls = 'down downWithin up upLater wait waitWithin signal block unblock unblockLater compute'.split(' ');
  const step = fc.tuple(
    fc.constantFrom(...calls),
    fc.nat(12).map((halves) => halves / 2),
  );
  const thread = fc.record({ priority: fc.integer({ min: 29, max: 34 }), nice: fc.nat(4), steps: fc.array(step) });
  const property = fc.property(fc.array(thread, { minLength: 2, maxLength: 6 }), (threads) => {
    function* main(api) {
      const waits = { ...waitsOn(api), compute: api.cpu.compute };
      yield* api.timer.sleep(90);
      for (const { steps, ...options } of threads) {
        function* body() {
          for (const [call, ticks] of steps) yield* waits[call](ticks);
        }
        yield* api.thread.create('waiter', body, options);
      }
      yield* api.timer.sleep(60);
    }
    expect(breachOf(plugin, main)).toBeUndefined();
  });
  fc.assert(property, { seed: 1, numRuns: 100 });
});
