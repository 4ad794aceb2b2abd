import { describe, expect, test } from 'vitest';
import { bootOn, computes, inTurn, jobs, scripts } from './support.js';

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
const sleeper = (ticks) =>
  inTurn(
    talker('sleeper', ({ timer }) => timer.sleep(ticks)),
    ({ thread }) => thread.yield(),
  );
const handlerAt = (ticks) =>
  function* ({ intr, print }) {
    intr.after(ticks, () => print('handler'));
  };

describe('on one CPU, a thread is held', () => {
  test('not at all if nothing could come between', () => {
    expect(heldAfter(inTurn())).toBeUndefined();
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
    const hold = heldAfter(inTurn(handlerAt(2), handlerAt(5)));
    expect(hold).toMatchObject({ ticks: 2, isFutile: false, printed: ['handler', 'main'] });
    expect(hold.longer()).toMatchObject({ ticks: 3, isExtension: true, printed: ['handler', 'handler', 'main'] });
  });

  test('until the switch that a handler asks for has been made', () => {
    const preempting = ({ intr }) => (intr.after(2.5, () => intr.yieldOnReturn()), []);
    expect(heldAfter(inTurn(preempting, talker('child')))).toMatchObject({ ticks: 2.5, printed: ['child', 'main'] });
  });

  test('no further than 32 ticks for a handler', () => {
    expect(heldAfter(handlerAt(40))).toMatchObject({ ticks: 32, isFutile: true, printed: ['main'] });
    expect(heldAfter(inTurn(handlerAt(32), handlerAt(40)))).toMatchObject({ isFutile: false, longer: undefined });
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
      expect(heldAfter(inTurn(sleeper(100), talker('child')), never)).toMatchObject({ ticks: 100, isFutile: true });
      expect(heldAfter(inTurn(handlerAt(100), talker('child')), never)).toMatchObject({ ticks: 100, isFutile: true });
    });
  });
});

describe('on several CPUs, a thread is held', () => {
  const started = (body) => inTurn(talker('other', body), ({ cpu }) => cpu.compute(1));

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
    const busy = inTurn(
      ({ cpu }) => cpu.compute(5),
      ({ cpu }) => cpu.compute(500),
    );
    expect(heldAfter(started(busy), { cpus: 2 })).toMatchObject({ ticks: 32, isFutile: false, longer: undefined });
  });

  test('until the other first moves, if that is later', () => {
    const slow = inTurn(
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

test('a long slice does not stretch a hold that no ready thread could end', () => {
  expect(heldAfter(handlerAt(40), { hooks: { slice: () => 2000 } })).toMatchObject({ ticks: 32, isFutile: true });
});

test('a hold lasts until a long slice ends, and a handler just before that still comes between', () => {
  const hold = heldAfter(inTurn(handlerAt(49.5), talker('child')), { hooks: { slice: () => 50 } });
  expect(hold).toMatchObject({ ticks: 49.5, isFutile: false });
});

describe('in a replay, a loop in which no time passes', () => {
  test('costs a tick after 10,000 calls, and then one every ten', () => {
    const pollsUntil = (tick) => {
      let turns = 0;
      bootOn(1, undefined, { replay: 'r1' }).run(function* ({ thread, timer }) {
        for (; timer.ticks() < tick; turns++) yield* thread.yield();
      });
      return turns;
    };
    // A turn makes two calls.
    expect([pollsUntil(1), pollsUntil(2), pollsUntil(3)]).toEqual([5000, 5005, 5010]);
  });

  test('lets the thread that it polls for go on', () => {
    const program = function* ({ thread, intr, print }) {
      let [isSet, turns] = [false, 0];
      const poller = yield* thread.create('poller', function* () {
        for (; !isSet; turns++) yield* intr.enable();
      });
      isSet = true;
      yield* thread.join(poller);
      print(turns);
    };
    const tokens = [];
    bootOn(2, undefined, { replay: 'r1' })
      .on('preemptible', ({ replay }) => tokens.push(replay))
      .run(program);
    expect(bootOn(2, undefined, { replay: tokens[0] }).run(program)).toMatchObject({ printed: ['500'] });
  });
});

/** One thread holds a spinlock for `held` ticks, and another comes for it after `late` ticks. */
function contended(held, late) {
  const [acquire, release] = [(k) => k.lock.acquire(), (k) => k.lock.release()];
  const bodies = {
    holder: inTurn(acquire, computes(held), release),
    spinner: inTurn(computes(late), acquire, release),
  };
  return scripts(bodies, {}, ({ sync }) => ({ lock: sync.spinlock() }));
}

test('a CPU that spins for a lock that the held thread has is at rest', () => {
  const program = contended(1, 3);
  const [tokens, holds] = [[], []];
  const kernel = bootOn(2, undefined, { replay: 'r1' });
  kernel.on('preemptible', ({ thread, replay }) => {
    if (thread.name === 'holder' && kernel.placeOf(thread).startsWith('before spinlock.release')) tokens.push(replay);
  });
  kernel.run(program);
  bootOn(2, undefined, { replay: tokens[0] })
    .on('held', ({ since, time }) => holds.push([since, time]))
    .run(program);
  expect(holds).toEqual([[1, 3]]);
});

test('a hold that the end of the run cuts short is futile, unless something has come between', () => {
  const futilityAt = (timeLimit, program) => {
    const boot = (replay) => bootOn(2, undefined, { replay, timeLimit });
    const [tokens, holds] = [[], []];
    boot('r1')
      .on('preemptible', ({ replay }) => tokens.push(replay))
      .run(program);
    boot(tokens[0])
      .on('held', ({ isFutile }) => holds.push(isFutile))
      .run(program);
    return holds;
  };
  const beside = (other) => scripts({ held: computes(1), other });
  expect(futilityAt(0.05, jobs({ held: 1, late: 1 }, { late: { at: 9 } }))).toEqual([true]);
  expect(futilityAt(0.05, beside(inTurn(computes(1), computes(99))))).toEqual([false]);
});

test('no hold is offered while the only other thread spins for the lock that this one has', () => {
  const kernel = bootOn(2, undefined, { replay: 'r1' });
  const places = [];
  kernel.on('preemptible', ({ thread }) => places.push(`${thread.name} ${kernel.placeOf(thread)}`));
  kernel.run(contended(0.75, 0.25));
  expect(places.join()).toContain('holder before spinlock.acquire');
  expect(places.join()).not.toContain('holder before spinlock.release');
});
