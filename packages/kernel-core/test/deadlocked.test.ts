import { describe, expect, test } from 'vitest';
import { inTurn, run } from './support.js';

const outlived = (bodies, ticks = 50, options = {}) =>
  run(function* (api) {
    for (const [name, body] of Object.entries(bodies(api))) yield* api.thread.create(name, body);
    yield* api.timer.sleep(ticks);
  }, options);

test('a cycle of waiters that main outlives is reported', () => {
  const result = outlived(({ sync, thread }) => {
    const [a, b] = [sync.lock('a'), sync.lock('b')];
    function* nest(outer, inner) {
      yield* outer.acquire();
      yield* thread.yield();
      yield* inner.acquire();
    }
    return { one: () => nest(a, b), two: () => nest(b, a), behind: () => a.acquire() };
  });
  expect(result).toMatchObject({
    outcome: 'finished',
    deadlocked: [{ name: 'one' }, { name: 'two' }],
    warnings: [expect.stringContaining('"one" waits for lock "b", held by "two"; "two" waits for lock "a"')],
  });
});

test('so is a wait for a lock whose holder has exited, but not a wait for work', () => {
  const { deadlocked } = outlived(({ sync }) => {
    const [lock, work] = [sync.lock(), sync.semaphore(0)];
    return { leaver: () => lock.acquire(), waiter: () => lock.acquire(), worker: () => work.down() };
  });
  expect(deadlocked).toMatchObject([{ name: 'waiter', holder: { name: 'leaver', exited: true } }]);
});

describe('semaphores that two threads take in opposite orders', () => {
  const crossing = (more, take = (semaphore) => semaphore.down(), value = 1) =>
    outlived((api) => {
      const [a, b] = [api.sync.semaphore(value, 'a'), api.sync.semaphore(1, 'b')];
      function* nest(outer, inner) {
        yield* take(outer);
        yield* api.timer.sleep(5);
        yield* inner.down();
      }
      return { ...more(a, api), one: () => nest(a, b), two: () => nest(b, a) };
    }).deadlocked;

  test('are a cycle if they are used as locks', () => {
    expect(crossing(() => ({}))).toMatchObject([{ holder: { name: 'two' } }, { holder: { name: 'one' } }]);
  });

  test('also if they were taken without waiting, or have been given back before', () => {
    expect(
      crossing(
        () => ({}),
        (semaphore) => (semaphore.tryDown(), []),
      ),
    ).toHaveLength(2);
    expect(
      crossing((a) => ({
        earlier: inTurn(
          () => a.down(),
          () => a.up(),
        ),
      })),
    ).toHaveLength(2);
  });

  test('are none if one counts several things', () => {
    expect(crossing((a) => ({ third: () => a.down() }), undefined, 2)).toBeUndefined();
  });

  test('are none if a handler has taken one and given it back', () => {
    const lender = (a, { intr, cpu }) => ({
      lender: () => (intr.after(0.5, () => (a.tryDown(), a.up())), cpu.compute(1)),
    });
    expect(crossing(lender)).toBeUndefined();
  });

  test('or if a thread has given back what a handler took', () => {
    const giver = (a, { intr, cpu }) => ({
      giver: inTurn(
        () => (intr.after(0.5, () => a.tryDown()), cpu.compute(1)),
        () => a.up(),
      ),
    });
    expect(crossing(giver)).toBeUndefined();
  });

  test('are none at a timeout, since a handler may yet give one', () => {
    const { outcome, deadlocked } = run(
      function* ({ sync, thread, intr }) {
        const [a, b] = [sync.semaphore(1), sync.semaphore(1)];
        intr.after(500, () => a.up());
        yield* a.down();
        yield* thread.create(
          'other',
          inTurn(
            () => b.down(),
            () => a.down(),
          ),
        );
        yield* thread.yield();
        yield* b.down();
      },
      { timeLimit: 1 },
    );
    expect([outcome, deadlocked]).toEqual(['timeout', undefined]);
  });

  test('are none if one has served as a signal', () => {
    expect(crossing((a) => ({ taker: () => a.down(), giver: () => a.up() }))).toBeUndefined();
  });

  test('are none while a thread may yet give one', () => {
    expect(crossing((_, { timer }) => ({ sleeper: () => timer.sleep(100) }))).toBeUndefined();
    expect(crossing((_, { cpu }) => ({ busy: () => cpu.compute(100) }))).toBeUndefined();
  });
});

describe('a deadlock that the end of a run would hide', () => {
  const deadlockedOf = (bodies, options) => outlived(bodies, 500, options).deadlocked;

  test('is seen at a timeout too', () => {
    const abandoned = ({ sync }) => {
      const lock = sync.lock();
      return { leaver: () => lock.acquire(), waiter: () => lock.acquire() };
    };
    expect(deadlockedOf(abandoned, { timeLimit: 1 })).toMatchObject([{ name: 'waiter', status: 'blocked' }]);
  });

  describe('may be a consumer that waits while its lock shuts the producer out', () => {
    /** At tick 5 the consumer takes the lock, and waits for one item too many. The producer comes at tick 9. */
    const namesAfter = (producerFirst, otherFirst = () => [], stock = 0) =>
      deadlockedOf(({ sync, timer }) => {
        const [lock, items] = [sync.lock(), sync.semaphore(stock)];
        return {
          other: () => otherFirst(items),
          producer: inTurn(
            () => producerFirst(items),
            () => timer.sleep(9),
            () => lock.acquire(),
          ),
          *consumer() {
            yield* timer.sleep(5);
            yield* lock.acquire();
            for (;;) yield* items.down();
          },
        };
      })?.map(({ name }) => name);
    const [up, down] = [(items) => items.up(), (items) => items.down()];

    test('however many items that one has given', () => {
      expect(namesAfter(up)).toEqual(['producer', 'consumer']);
      expect(namesAfter(inTurn(up, up))).toEqual(['producer', 'consumer']);
    });

    test('but not if it has given none, has taken one itself, or is not the only producer', () => {
      expect(namesAfter(() => [])).toBeUndefined();
      expect(namesAfter(inTurn(up, down))).toBeUndefined();
      expect(namesAfter(inTurn(down, up), undefined, 2)).toBeUndefined();
      expect(namesAfter(up, up)).toBeUndefined();
    });
  });

  test('is no wait for a lock that main keeps, or for a second turn at a semaphore', () => {
    const { deadlocked } = run(function* ({ sync, thread, timer }) {
      const [lock, turn] = [sync.lock(), sync.semaphore(1)];
      yield* lock.acquire();
      yield* thread.create('waiter', () => lock.acquire());
      yield* thread.create(
        'twice',
        inTurn(
          () => turn.down(),
          () => turn.down(),
        ),
      );
      yield* timer.sleep(5);
    });
    expect(deadlocked).toBeUndefined();
  });
});
