import { expect, test } from 'vitest';
import { bootOn, run } from './support.js';

test('a wait on a semaphore ends at its timeout, or when it gets one', () => {
  const { printed } = run(function* ({ sync, intr, timer, print }) {
    const semaphore = sync.semaphore(1);
    intr.after(4, () => semaphore.up());
    for (const ticks of [0, 0, 2.5, 50, 1]) print(`${yield* semaphore.downWithin(ticks)} ${timer.now()}`);
  });
  expect(printed).toEqual(['true 0', 'false 0', 'false 2.5', 'true 4', 'false 5']);
});

test('a waiter that is robbed waits on until its first deadline, and leaves no alarm behind', () => {
  const { printed, outcome, stats } = run(function* ({ sync, intr, timer, print }) {
    const semaphore = sync.semaphore(0);
    intr.after(1, () => (semaphore.up(), semaphore.tryDown()));
    print(`${yield* semaphore.downWithin(3)} ${timer.now()}`);
    intr.after(1, () => semaphore.up());
    yield* semaphore.downWithin(1000);
    yield* semaphore.down();
  });
  expect([printed, outcome, stats.time]).toEqual([['false 3'], 'deadlock', 4]);
});

test.each([
  [1, 'true 3 true'],
  [2.5, 'false 4.5 true'],
  [5, 'false 2 true'],
])('a timed wait on a condition, signalled at %d, has the lock again', (at, expected) => {
  const { printed } = bootOn(1, () => ({ slice: () => Infinity })).run(function* ({ sync, thread, timer, print }) {
    const [lock, condition] = [sync.lock(), sync.condition()];
    yield* lock.acquire();
    yield* thread.create('signaller', function* () {
      yield* timer.sleepUntil(Math.floor(at) - (at % 1) * 2);
      yield* lock.acquire();
      yield* timer.sleepUntil(at);
      yield* condition.signal(lock);
      yield* timer.sleepUntil(at + 2);
      yield* lock.release();
    });
    print(`${yield* condition.waitWithin(lock, 2)} ${timer.now()} ${lock.heldByCurrentThread()}`);
  });
  expect(printed).toEqual([expected]);
});

test.each([1, 3])('on %i CPUs join waits for an exit, and returns at once after one', (cpus) => {
  const { printed } = bootOn(cpus).run(function* ({ thread, cpu, timer, print }) {
    const worker = yield* thread.create('worker', () => cpu.compute(2.5));
    const other = yield* thread.create('other', () => thread.join(worker));
    for (const awaited of [worker, other, worker]) {
      yield* thread.join(awaited);
      print(`${timer.now()} ${awaited.status}`);
    }
  });
  expect(printed).toEqual(['2.5 dying', '2.5 dying', '2.5 dying']);
});

test('threads that join each other are a cycle', () => {
  const { report } = run(function* ({ thread }) {
    const main = thread.current();
    yield* thread.join(yield* thread.create('child', () => thread.join(main)));
  });
  expect(report).toContain('"child" waits for "main" to exit\n  Cycle: "main" -> "child" -> "main"');
});

test.each([true, false])('after unblock a thread gives way only if outranked: %s', (isOutranked) => {
  const kernel = bootOn(1, () => ({ shouldPreempt: (_, cause) => isOutranked && cause === 'wake' }));
  const { printed } = kernel.run(function* ({ thread, intr, print }) {
    const sleeper = yield* thread.create('sleeper', function* () {
      yield* intr.disable();
      yield* thread.block();
      print('sleeper');
    });
    yield* thread.yield();
    thread.unblock(sleeper);
    yield* thread.yieldIfOutranked();
    print('main');
  });
  expect(printed).toEqual(isOutranked ? ['sleeper', 'main'] : ['main']);
});

test("a deadlock report names the holder of a program's own lock", () => {
  const { report } = run(function* ({ sync, thread, intr }) {
    const [table, plain] = [sync.customLock('table'), sync.lock('plain')];
    yield* plain.acquire();
    table.setHolder(yield* thread.create('reader', () => plain.acquire()));
    yield* intr.disable();
    yield* thread.block({ on: table });
  });
  expect(report).toContain('"main" waits for lock "table", held by "reader"');
  expect(report).toContain('Cycle: "main" -> "reader" -> "main"');
});

test('a lock carries params to the scheduler', () => {
  const seen = [];
  bootOn(1, () => ({ lockAcquired: (lock) => seen.push(lock.params) })).run(function* ({ sync }) {
    for (const lock of [sync.lock('a', { ceiling: 50 }), ...['b', 'c'].map(sync.lock)]) yield* lock.acquire();
  });
  expect(seen).toEqual([{ ceiling: 50 }, {}, {}]);
});

test.each([
  ['ticks must be a number from 0', ({ sync }) => sync.semaphore(0).downWithin(-1)],
  ['would never exit', ({ thread }) => thread.join(thread.current())],
  ['is no thread', ({ thread }) => thread.join('worker')],
  ['on must come from', ({ thread, sync }) => thread.block({ on: sync.lock() })],
  ['release must come from', ({ thread, sync }) => thread.block({ release: sync.lock() })],
  ['takes a sync.lock()', ({ sync }) => sync.condition().signal(sync.spinlock())],
])('misuse: %s', (words, program) => {
  expect(run(program)).toMatchObject({ cause: 'misuse', message: expect.stringContaining(words) });
});
