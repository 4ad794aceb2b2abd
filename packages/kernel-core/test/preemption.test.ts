import { describe, expect, test } from 'vitest';
import {
  bootOn,
  byPriority,
  callsOf,
  computes,
  dispatchesOf,
  inTurn,
  jobs,
  scripts,
  switchesOf,
  unsliced,
} from './support.js';

const tools = ({ sync }) => ({ semaphore: sync.semaphore(0), lock: sync.lock(), condition: sync.condition() });
const acquire = (k) => k.lock.acquire();
const waits = inTurn(acquire, (k) => k.condition.wait(k.lock));

describe('a thread that is woken between ticks preempts a worse one at once', () => {
  const upAt = (time) => (k) => (k.intr.after(time, () => k.semaphore.up()), k.semaphore.down());
  const wakings = [
    ['by the timeout of a semaphore', (k) => k.semaphore.downWithin(1.5)],
    ['by the timeout of a condition', inTurn(acquire, (k) => k.condition.waitWithin(k.lock, 1.5))],
    ['by the end of sleepUntil', (k) => k.timer.sleepUntil(1.5)],
    ["by a handler's up", upAt(1.5)],
  ];

  test.each(wakings)('%s', (_, high) => {
    const program = scripts({ high, low: computes(3) }, { high: { priority: 40 } }, tools);
    expect(switchesOf(bootOn(1, byPriority), program)[2]).toBe('1.5 high (outranked)');
    expect(callsOf(['shouldPreempt'], program, byPriority)).toEqual(['1.5 shouldPreempt low wake']);
  });

  test.each(wakings)('%s, on the worst of two CPUs', (_, high) => {
    const options = { high: { priority: 40 }, low: { priority: 10, affinity: [1] } };
    const program = scripts({ high, mid: computes(3), low: computes(3) }, options, tools);
    expect(dispatchesOf(bootOn(2, byPriority), program)[3]).toBe('1.5 high@1');
  });
});

describe('what the scheduler is asked after a call', () => {
  /** A bystander is ready throughout, so that a question could always be put. */
  function questionsAfter(waiters, act) {
    const bodies = { ...waiters, actor: act, bystander: () => [] };
    return callsOf(['shouldPreempt'], scripts(bodies, {}, tools))
      .filter((call) => call.includes('actor'))
      .map((call) => call.split(' ').at(-1));
  }
  const down = (k) => k.semaphore.down();
  const signal = inTurn(acquire, (k) => k.condition.signal(k.lock));
  const broadcast = inTurn(acquire, (k) => k.condition.broadcast(k.lock));
  const release = (k) => k.lock.release();
  const upInHandler = (k) => (k.intr.after(0.25, () => k.semaphore.up()), k.cpu.compute(0.5));

  test.each([
    ['create', {}, (k) => k.thread.create('new', () => []), ['create']],
    ['setPriority', {}, (k) => k.thread.setPriority(31), ['priority']],
    ['setNice', {}, (k) => k.thread.setNice(0), ['priority']],
    ['setParams', {}, (k) => (k.thread.setParams({ a: 1 }), []), []],
    ['up', { a: down }, (k) => k.semaphore.up(), ['wake']],
    ['up with no waiter', {}, (k) => k.semaphore.up(), []],
    ["a handler's up with no waiter", {}, upInHandler, []],
    ['signal', { a: waits }, signal, ['wake']],
    ['signal with no waiter', {}, signal, []],
    ['broadcast, once for all waiters', { a: waits, b: waits }, broadcast, ['wake']],
    ['broadcast with no waiter', {}, broadcast, []],
    ['release with no waiter', {}, inTurn(acquire, release), []],
    ['a wait, which lets go and blocks as one step', {}, waits, []],
    ['yieldIfOutranked', {}, (k) => k.thread.yieldIfOutranked(), ['wake']],
    ['a tick', {}, computes(1.5), ['tick']],
  ])('%s', (_, waiters, act, causes) => {
    expect(questionsAfter(waiters, act)).toEqual(causes);
  });

  test('release with a waiter', () => {
    const holder = inTurn(acquire, (k) => k.thread.yield(), release);
    expect(callsOf(['shouldPreempt'], scripts({ holder, waiter: acquire }, {}, tools)).at(-1)).toBe(
      '0 shouldPreempt holder wake',
    );
  });

  test('a release that lowers the holder counts as a change of priority, though no one waited', () => {
    const ceiling = (host) => ({
      lockAcquired: (_, holder) => host.setPriority(holder, 50),
      lockReleased: (_, holder) => host.setPriority(holder, holder.basePriority),
    });
    const program = scripts({ holder: inTurn(acquire, release), other: () => [] }, {}, tools);
    expect(callsOf(['shouldPreempt'], program, ceiling)).toEqual(['0 shouldPreempt holder priority']);
  });

  test('an arrival counts as a wake-up, and so does a timer of the scheduler', () => {
    const timed = (host) => void host.after(0.75, () => {});
    expect(callsOf(['shouldPreempt'], jobs({ a: 0.9, b: 0 }, { b: { at: 0.5 } }), timed)).toEqual([
      '0.5 shouldPreempt a wake',
      '0.75 shouldPreempt a wake',
    ]);
  });

  test('nothing, while no thread is ready, or about an idle CPU', () => {
    const alone = inTurn(
      (k) => k.thread.setPriority(0),
      computes(2),
      (k) => k.timer.sleep(2),
    );
    expect(callsOf(['shouldPreempt'], alone)).toEqual([]);
  });

  test('nothing at a tick that ends the slice anyway', () => {
    expect(callsOf(['shouldPreempt'], jobs({ a: 2.5, b: 0 }), () => ({ slice: () => 2 }))).toEqual([
      '1 shouldPreempt a tick',
    ]);
  });
});

describe('a burst that ends exactly on a tick', () => {
  const policies = [
    ['the slice ends there', {}],
    ['the slice ends there, and the scheduler hears ticks', { tick() {} }],
    ['the slice ends there, and the scheduler is asked at ticks', { shouldPreempt: () => false }],
    ['a slice of CPU time ends there', { sliceClock: 'cpu' }],
    ['it is outranked there', { slice: () => Infinity, shouldPreempt: ({ ticks }) => ticks === 4 }],
  ];

  test.each(policies)('finishes first, if %s', (_, hooks) => {
    const boot = (cpus) => bootOn(cpus, () => hooks);
    expect(switchesOf(boot(1), jobs({ a: 4, b: 1 }))).toEqual(['0 a (idle)', '4 b (exited)', '5 idle (exited)']);
    expect(dispatchesOf(boot(2), jobs({ a: 4, b: 4, c: 1 }))).toEqual(['0 a@0', '0 b@1', '4 c@0']);
  });

  test.each(policies)('is preempted with a nanotick to go, if %s', (_, hooks) => {
    const kernel = bootOn(1, () => hooks);
    expect(dispatchesOf(kernel, jobs({ a: 4 + 1e-9, b: 1 }))).toEqual(['0 a@0', '4 b@0', '5 a@0']);
  });

  test('has had that tick counted', () => {
    const program = function* ({ cpu, timer, thread, print }) {
      yield* cpu.compute(3);
      print(`${timer.ticks()} ${thread.current().ticks} ${thread.current().cpuTime}`);
    };
    for (const hooks of [{}, { tick() {} }]) expect(bootOn(1, () => hooks).run(program).printed).toEqual(['3 3 3']);
  });

  test.each([
    ['a change of priority', (k) => k.thread.setPriority(31), '4 b (slice)'],
    ['a spin', (k) => k.cpu.spin(), '4 b (slice)'],
    ['turning interrupts on', (k) => k.intr.enable(), '4 b (slice)'],
    ['a yield', (k) => k.thread.yield(), '4 b (yielded)'],
    ['a sleep', (k) => k.timer.sleep(1), '4 b (slept)'],
    ['a compute of nothing', computes(0), '4 b (exited)'],
    ['a sleep of nothing', (k) => k.timer.sleep(0), '4 b (exited)'],
    ['an up that wakes no one', (k) => k.sync.semaphore(0).up(), '4 b (exited)'],
    ['a free lock', (k) => k.sync.lock().acquire(), '4 b (exited)'],
  ])('and is followed by %s', (_, call, next) => {
    expect(switchesOf(bootOn(1), scripts({ a: inTurn(computes(4), call), b: computes(1) }))[1]).toBe(next);
  });

  test('leaves no held switch to the next thread', () => {
    expect(dispatchesOf(bootOn(1), jobs({ a: 4, b: 2, c: 1 }))).toEqual(['0 a@0', '4 b@0', '6 c@0']);
  });
});

describe('with interrupts off', () => {
  const lowersItself = inTurn(
    (k) => k.intr.disable(),
    (k) => k.thread.setPriority(0),
    computes(0.5),
    (k) => k.intr.enable(),
    computes(1),
  );

  test('on one CPU, a thread still gives way in a call of its own', () => {
    const program = scripts({ deaf: lowersItself, other: computes(1) });
    expect(switchesOf(bootOn(1, byPriority), program)[1]).toBe('0 other (outranked)');
  });

  test('on several, it keeps its CPU until they are on, and so cannot migrate', () => {
    const bodies = { deaf: inTurn(computes(0.25), lowersItself), pinned: computes(2) };
    expect(dispatchesOf(bootOn(2, byPriority), scripts(bodies, { pinned: { affinity: [0] } }))).toEqual([
      '0 deaf@0',
      '0.75 pinned@0',
      '0.75 deaf@1',
    ]);
  });

  test('the first reason for a switch stands', () => {
    const holder = inTurn(
      computes(4),
      (k) => k.lock.acquire(),
      (k) => k.thread.setNice(1),
      (k) => k.lock.release(),
    );
    const kernel = bootOn(1, () => ({ shouldPreempt: (_, cause) => cause === 'priority' }));
    const program = scripts({ holder, other: () => [] }, {}, ({ sync }) => ({ lock: sync.spinlock() }));
    expect(switchesOf(kernel, program)[1]).toBe('4 other (slice)');
  });

  test('a slice of CPU time runs over, and ends when they come on', () => {
    const deaf = inTurn(
      (k) => k.intr.disable(),
      computes(2.75),
      (k) => k.intr.enable(),
    );
    const kernel = bootOn(1, () => ({ sliceClock: 'cpu', slice: () => 0.5 }));
    expect(switchesOf(kernel, scripts({ deaf, other: () => [] }))[1]).toBe('2.75 other (slice)');
  });
});

describe('of two reasons at one instant', () => {
  const asksAt = (time) => (k) => (k.intr.after(time, k.intr.yieldOnReturn), k.cpu.compute(9));

  test.each(['ticks', 'cpu'])("the end of a slice in %s comes before a handler's wish", (sliceClock) => {
    const kernel = bootOn(1, () => ({ sliceClock }));
    expect(switchesOf(kernel, scripts({ a: asksAt(4), b: () => [] }))[1]).toBe('4 b (slice)');
  });

  test('a slice that ends with interrupts off does not replace an earlier reason', () => {
    const deaf = inTurn(
      (k) => k.lock.acquire(),
      (k) => k.thread.setNice(1),
      computes(5),
      (k) => k.lock.release(),
    );
    for (const sliceClock of ['ticks', 'cpu']) {
      const kernel = bootOn(1, () => ({
        sliceClock,
        slice: () => 1,
        shouldPreempt: (_, cause) => cause === 'priority',
      }));
      const program = scripts({ deaf, other: () => [] }, {}, ({ sync }) => ({ lock: sync.spinlock() }));
      expect(switchesOf(kernel, program)[1]).toBe('5 other (outranked)');
    }
  });
});

describe('a spin', () => {
  const spins = function* ({ cpu, timer, print }) {
    yield* cpu.spin();
    print(timer.now());
  };

  test.each([
    ['on a tick', 0, ['3']],
    ['between ticks', 0.5, ['3']],
  ])('that starts %s and is preempted returns when its thread runs again', (_, start, printed) => {
    const kernel = bootOn(1, () => ({ slice: ({ name }) => (name === 'a' ? 1 : 9) }));
    expect(kernel.run(scripts({ a: inTurn(computes(start), spins), b: computes(2) })).printed).toEqual(printed);
  });

  test('makes a held switch first, and then waits for an interrupt', () => {
    expect(bootOn(1).run(scripts({ a: inTurn(computes(4), spins), b: computes(0.5) })).printed).toEqual(['5']);
  });

  test('ends when another CPU has its thread preempted', () => {
    const maker = inTurn(
      computes(0.25),
      (k) => k.thread.create('high', () => k.cpu.compute(0.25), { priority: 35 }),
      computes(2),
    );
    const program = scripts({ maker, spins }, { maker: { priority: 40 } });
    const kernel = bootOn(2, byPriority);
    expect(dispatchesOf(kernel, program).slice(2)).toEqual(['0.25 high@1', '0.5 spins@1']);
    expect(kernel.result.printed).toEqual(['0.5']);
  });

  test('outlasts the end of work on another CPU, and an interrupt there', () => {
    const other = (k) => (k.intr.after(0.25, () => {}), k.cpu.compute(0.5));
    expect(bootOn(2, unsliced()).run(scripts({ other, spins })).printed).toEqual(['1']);
  });
});
