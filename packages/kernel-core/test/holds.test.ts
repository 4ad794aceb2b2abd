import { describe, expect, test } from 'vitest';
import { bootOn, run } from './support.js';

// Users keep replay tokens, so where a thread is held, and for how long, may not change.

/** Holds `main` after its `intr.enable()`. `first` sets the scene. Gives nothing if no hold is offered there. */
function heldAfter(first, { cpus = 1, hooks } = {}) {
  function* main(api) {
    yield* first(api);
    yield* api.intr.enable();
    api.print('main');
  }
  const boot = (replay) => bootOn(cpus, hooks && (() => hooks), { replay });
  function attempt(token) {
    const [kernel, holds, offers] = [boot(token), [], []];
    kernel.on('preemptible', ({ thread, replay, preemptions }) => {
      if (thread.name === 'main' && kernel.placeOf(thread).includes('after intr.enable'))
        offers.push({ replay, preemptions });
    });
    kernel.on('held', ({ time, since, isFutile, isExtension }) =>
      holds.push({ ticks: time - since, isFutile, isExtension }),
    );
    const { printed } = kernel.run(main);
    const longer = offers.find(({ preemptions }) => preemptions === 1);
    return { ...holds.at(-1), printed, longer: longer && (() => attempt(longer.replay)) };
  }
  return attempt('r1').longer?.();
}

const talker =
  (name, before = function* () {}) =>
  (api) =>
    api.thread.create(name, function* () {
      yield* before(api);
      api.print(name);
    });
const inOrder = (...steps) =>
  function* (api) {
    for (const step of steps) yield* step(api);
  };
const sleeper = (ticks) =>
  inOrder(
    talker('sleeper', ({ timer }) => timer.sleep(ticks)),
    ({ thread }) => thread.yield(),
  );
const handlerAt = (ticks) =>
  function* ({ intr, print }) {
    intr.after(ticks, () => print('handler'));
  };

describe('on one CPU, a thread is held', () => {
  test('not at all if nothing could come between', () => {
    expect(heldAfter(inOrder())).toBeUndefined();
    expect(heldAfter(sleeper(33))).toBeUndefined();
  });

  test('until its slice ends, be that a long one', () => {
    expect(heldAfter(talker('child'))).toMatchObject({ ticks: 4, isFutile: false, isExtension: false });
    expect(heldAfter(talker('child'), { hooks: { slice: () => 2000 } })).toMatchObject({
      ticks: 2000,
      printed: ['child', 'main'],
    });
  });

  test('for a sleeper that is due within 32 ticks', () => {
    expect(heldAfter(sleeper(32))).toMatchObject({ ticks: 32, isFutile: false, printed: ['sleeper', 'main'] });
  });

  test('until a handler has run, and then on for the next, which is no new preemption', () => {
    const hold = heldAfter(inOrder(handlerAt(2), handlerAt(5)));
    expect(hold).toMatchObject({ ticks: 2, isFutile: false, printed: ['handler', 'main'] });
    expect(hold.longer()).toMatchObject({ ticks: 3, isExtension: true, printed: ['handler', 'handler', 'main'] });
  });

  test('no further than 32 ticks for a handler', () => {
    expect(heldAfter(handlerAt(40))).toMatchObject({ ticks: 32, isFutile: true, printed: ['main'] });
    expect(heldAfter(inOrder(handlerAt(32), handlerAt(40)))).toMatchObject({ isFutile: false, longer: undefined });
  });

  describe('1,000 ticks more while another is ready', () => {
    const turnsAt = (tick) => {
      let ticks = 0;
      return { hooks: { slice: () => Infinity, tick: () => void ticks++, shouldPreempt: () => ticks >= tick } };
    };
    const never = { hooks: { slice: () => Infinity } };

    test('in case the scheduler is slow to turn to it', () => {
      expect(heldAfter(talker('child'), turnsAt(500))).toMatchObject({ ticks: 500, isFutile: false });
      expect(heldAfter(talker('child'), never)).toMatchObject({ ticks: 1032, isFutile: true });
    });

    test('but not for a late sleeper or handler', () => {
      expect(heldAfter(inOrder(sleeper(100), talker('child')), never)).toMatchObject({ ticks: 100, isFutile: true });
      expect(heldAfter(inOrder(handlerAt(100), talker('child')), never)).toMatchObject({ ticks: 100, isFutile: true });
    });
  });
});

describe('on several CPUs, a thread is held', () => {
  const started = (body) => inOrder(talker('other', body), ({ cpu }) => cpu.compute(1));

  test.each([2, 3])('until the other of %d is at rest', (cpus) => {
    expect(
      heldAfter(
        started(({ cpu }) => cpu.compute(6)),
        { cpus },
      ),
    ).toMatchObject({
      ticks: 5,
      isFutile: false,
      printed: ['other', 'main'],
    });
  });

  test('no further than 32 ticks, once the other has moved', () => {
    const busy = inOrder(
      ({ cpu }) => cpu.compute(5),
      ({ cpu }) => cpu.compute(500),
    );
    expect(heldAfter(started(busy), { cpus: 2 })).toMatchObject({ ticks: 32, isFutile: false, longer: undefined });
  });

  test('until the other first moves, if that is later', () => {
    const slow = inOrder(
      ({ cpu }) => cpu.compute(100),
      ({ cpu }) => cpu.compute(500),
    );
    expect(heldAfter(started(slow), { cpus: 2 })).toMatchObject({ ticks: 99, isFutile: false, longer: undefined });
  });

  test('no longer than it takes to see that the other polls', () => {
    function* polls({ cpu }) {
      for (let turn = 0; turn < 10_000; turn++) yield* cpu.compute(0.01);
    }
    expect(heldAfter(started(polls), { cpus: 2 }).ticks).toBeCloseTo(5, 1);
  });
});

describe('a deadlock that the end of a run would hide', () => {
  const deadlockedOf = (bodies, options) =>
    run(function* (api) {
      for (const [name, body] of Object.entries(bodies(api))) yield* api.thread.create(name, body);
      yield* api.timer.sleep(500);
    }, options).deadlocked;

  test('is seen at a timeout too', () => {
    const abandoned = ({ sync }) => {
      const lock = sync.lock();
      return { leaver: () => lock.acquire(), waiter: () => lock.acquire() };
    };
    expect(deadlockedOf(abandoned, { timeLimit: 1 })).toMatchObject([{ name: 'waiter', status: 'blocked' }]);
  });

  test('may be a consumer that waits while its lock shuts the producer out', () => {
    const swapped = ({ sync, timer }) => {
      const [lock, items] = [sync.lock(), sync.semaphore(0)];
      const locked = (step) =>
        inOrder(
          () => lock.acquire(),
          step,
          () => lock.release(),
        );
      return {
        producer: inOrder(
          locked(() => items.up()),
          () => timer.sleep(5),
          locked(() => items.up()),
        ),
        consumer: inOrder(
          locked(() => items.down()),
          locked(() => items.down()),
        ),
      };
    };
    expect(
      deadlockedOf(swapped)
        .map(({ name }) => name)
        .sort(),
    ).toEqual(['consumer', 'producer']);
  });

  test('is no wait for a lock that main keeps, or for a second turn at a semaphore', () => {
    const { deadlocked } = run(function* ({ sync, thread, timer }) {
      const [lock, turn] = [sync.lock(), sync.semaphore(1)];
      yield* lock.acquire();
      yield* thread.create('waiter', () => lock.acquire());
      yield* thread.create(
        'twice',
        inOrder(
          () => turn.down(),
          () => turn.down(),
        ),
      );
      yield* timer.sleep(5);
    });
    expect(deadlocked).toBeUndefined();
  });
});
