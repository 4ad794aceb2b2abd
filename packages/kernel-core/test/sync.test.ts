import fc from 'fast-check';
import { expect, test } from 'vitest';
import { build, run } from './support.js';

test('locks and semaphores exclude, wherever the timer lands', () => {
  fc.assert(
    fc.property(fc.nat(), fc.integer({ min: 1, max: 3 }), fc.boolean(), (seed, seats, useLock) => {
      let [inside, most] = [0, 0];
      const { outcome } = build.boot([`-jitter=${seed}`]).run({
        arrivals({ sync, cpu }) {
          const [lock, semaphore] = [sync.lock(), sync.semaphore(seats)];
          function* body() {
            for (let i = 0; i < 3; i++) {
              yield* useLock ? lock.acquire() : semaphore.down();
              most = Math.max(most, ++inside);
              yield* cpu.compute(20);
              inside--;
              yield* useLock ? lock.release() : semaphore.up();
            }
          }
          return ['a', 'b', 'c', 'd', 'e'].map((name) => ({ name, body }));
        },
      });
      expect([outcome, most]).toEqual(['finished', useLock ? 1 : seats]);
    }),
    { seed: 3, numRuns: 40 },
  );
});

test('a woken thread that finds the semaphore taken waits anew, as the newest', () => {
  const { printed } = run(function* ({ thread, sync, print }) {
    const semaphore = sync.semaphore(0);
    for (const name of ['first', 'second']) {
      yield* thread.create(name, function* () {
        yield* semaphore.down();
        print(name);
      });
    }
    yield* thread.yield();
    yield* semaphore.up();
    print(`stolen ${semaphore.tryDown()}`);
    for (let i = 0; i < 2; i++) {
      yield* thread.yield();
      yield* semaphore.up();
    }
    yield* thread.yield();
  });
  expect(printed).toEqual(['stolen true', 'second', 'first']);
});

test('signal wakes one and broadcast the rest, each with the lock held again', () => {
  const { printed } = run(function* ({ thread, sync, print }) {
    const [lock, condition] = [sync.lock(), sync.condition()];
    for (const name of ['a', 'b', 'c']) {
      yield* thread.create(name, function* () {
        yield* lock.acquire();
        yield* condition.wait(lock);
        print(`${name} ${lock.heldByCurrentThread()}`);
        yield* lock.release();
      });
    }
    yield* thread.yield();
    for (const call of ['signal', 'broadcast']) {
      print(`${call} ${lock.tryAcquire()}`);
      yield* condition[call](lock);
      yield* lock.release();
      yield* thread.yield();
    }
  });
  expect(printed).toEqual(['signal true', 'a true', 'broadcast true', 'b true', 'c true']);
});

test('tryAcquire fails on a held lock', () => {
  const { printed } = run(function* ({ thread, sync, print }) {
    const lock = sync.lock();
    yield* lock.acquire();
    yield* thread.create('other', function* () {
      print(`${lock.tryAcquire()} ${lock.holder.name}`);
    });
    yield* thread.yield();
  });
  expect(printed).toEqual(['false main']);
});
