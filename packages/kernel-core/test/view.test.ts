import { inspect } from 'node:util';
import { expect, test } from 'vitest';
import { defineKernel, Queue } from '../src/index.js';
import { bootOn, roundRobin, run } from './support.js';

function contended() {
  const scheduler = roundRobin(() => ({
    threadCreated(thread) {
      const data = { me: thread, locks: new Set(), donors: new Queue(), big: 1n };
      return Object.assign(data, { loop: data });
    },
    lockWaited(lock, waiter) {
      lock.holder.data.locks.add(lock);
      lock.holder.data.donors.push(waiter);
    },
  }));
  const seen = {};
  defineKernel({ schedulers: [scheduler] })
    .boot()
    .run(function* ({ sync, thread }) {
      Object.assign(seen, { lock: sync.lock('l'), semaphore: sync.semaphore(2, 's'), holder: thread.current() });
      yield* seen.lock.acquire();
      seen.waiter = yield* thread.create('waiter', () => seen.lock.acquire());
      yield* thread.yield();
    });
  return seen;
}

test('as JSON, threads and locks are their public views, whatever the scheduler keeps', () => {
  const { lock, semaphore, holder, waiter } = JSON.parse(JSON.stringify(contended()));
  expect(lock).toEqual({ kind: 'lock', name: 'l', holder: 'main', params: {}, waiters: ['waiter'] });
  expect(semaphore).toEqual({ kind: 'semaphore', name: 's', value: 2, waiters: [] });
  expect(holder.data).toEqual({ me: 'main', locks: ['l'], donors: ['waiter'], big: '1', loop: '...' });
  expect({ ...waiter, data: undefined }).toEqual({
    ...{ id: 2, name: 'waiter', status: 'blocked', priority: 31, basePriority: 31, nice: 0, params: {} },
    ...{ ticks: 0, cpuTime: 0, cpu: 0, waitingOn: { kind: 'lock', name: 'l' } },
  });
});

test('console.log shows the same, and a queue as its items', () => {
  const seen = contended();
  for (const value of Object.values(seen)) expect(inspect(value)).toBe(inspect(value.toJSON()));
  expect(inspect(seen.holder.data.donors)).toBe(inspect([seen.waiter]));
});

test("a scheduler's data is followed four levels down, and an iterator in it is not used up", () => {
  const data = {
    deep: { b: { c: { d: { e: 1 } } } },
    iterator: [1, 2].values(),
    map: new Map([['key', null]]),
    lookalike: { core: 1, name: 'no thread' },
  };
  const kernel = bootOn(1, () => ({ threadCreated: () => data }));
  kernel.start(({ timer }) => timer.sleep(5));
  kernel.stepTo(1);
  const view = JSON.parse(JSON.stringify(kernel.threads()[0]));
  expect(view.data).toEqual({
    deep: { b: { c: { d: '...' } } },
    iterator: {},
    map: [['key', null]],
    lookalike: data.lookalike,
  });
  expect([view.wakeTick, [...data.iterator]]).toEqual([5, [1, 2]]);
  expect(inspect(kernel.threads()[0])).not.toContain('undefined');
});

test('a free lock has no holder in its JSON', () => {
  const { printed } = run(function* ({ sync, print }) {
    print(JSON.stringify(sync.lock('l')));
  });
  expect(JSON.parse(printed[0])).toEqual({ kind: 'lock', name: 'l', waiters: [], params: {} });
});
