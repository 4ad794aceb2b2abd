import { expect, test } from 'vitest';
import { bootOn, dispatchesOf, jobs } from './support.js';

/** Lets a thread have one tick of CPU, and then holds it back for `rest` ticks. */
const throttle = (rest) => (host, ready) => ({
  sliceClock: 'cpu',
  slice: () => 1,
  enqueue: (thread, reason) => (reason === 'slice' ? host.after(rest, () => ready.push(thread)) : ready.push(thread)),
});

test.each([1, 3])('on %i CPUs a scheduler may hold a thread back until its timer', (cpus) => {
  expect(dispatchesOf(bootOn(cpus, throttle(2.5)), jobs({ a: 3 }))).toEqual(['0 a@0', '3.5 a@0', '7 a@0']);
});

test('after a timer the running thread may be preempted; a cancelled one does nothing', () => {
  const kernel = bootOn(1, (host) => {
    let isDue = false;
    host.after(0.25, () => (isDue = true))();
    host.after(1.5, () => (isDue = true));
    return { shouldPreempt: (running) => isDue && running.name === 'a' };
  });
  expect(dispatchesOf(kernel, jobs({ a: 2, b: 1 }))).toEqual(['0 a@0', '1.5 b@0', '2.5 a@0']);
});

const everyTen = (host) => {
  const again = () => host.after(10, again);
  again();
};

test.each([1, 2])('on %i CPUs timers keep neither a finished nor a deadlocked run alive', (cpus) => {
  expect(bootOn(cpus, everyTen).run(jobs({ a: 25 })).stats.time).toBe(25);
  const stuck = bootOn(cpus, everyTen).run(function* ({ sync, timer }) {
    yield* timer.sleepUntil(35);
    yield* sync.semaphore(0).down();
  });
  expect([stuck.outcome, stuck.stats.time]).toEqual(['deadlock', 35]);
});

test.each([1, 2])('on %i CPUs a thread is lost once all have idled for the limit with it ready', (cpus) => {
  const end = (hooks, options) => {
    const { outcome, message, stats } = bootOn(cpus, hooks, options).run(jobs({ a: 2 }));
    return [message ?? outcome, stats.time];
  };
  const lost = expect.stringContaining('returned nothing for 100,000 ticks while "a" is ready');
  expect(end((host) => (everyTen(host), { pick() {} }))).toEqual([lost, 100_000]);
  expect(end(throttle(1e9))).toEqual([lost, 100_001]);
  expect(end(throttle(100_000))).toEqual(['finished', 100_002]);
  expect(end(throttle(1e9), { idleLimit: Infinity })).toEqual(['finished', 1e9 + 2]);
  expect(end((host) => (host.after(3, () => {}), { pick() {} }))).toEqual([expect.stringContaining('has lost it'), 3]);
});

test.each([
  ['needs 0 or more ticks, got -1', (host) => ({ tick: () => host.after(-1, () => {}) })],
  ['needs 0 or more ticks, got NaN', (host) => ({ tick: () => host.after(NaN, () => {}) })],
  ['needs a function', (host) => ({ tick: () => host.after(1) })],
  [
    'ran an action that threw: mine',
    (host) =>
      void host.after(1, () => {
        throw new Error('mine');
      }),
  ],
  [
    '100,000 timers with no time passing',
    (host) => {
      const again = () => host.after(1e-12, again);
      again();
    },
  ],
])('a bad timer: %s', (words, hooks) => {
  expect(bootOn(1, hooks).run(jobs({ a: 5 }))).toMatchObject({
    cause: 'scheduler',
    message: expect.stringContaining(words),
  });
});

test('slices may differ in their clocks', () => {
  const hooks = () => ({
    sliceClockFor: ({ name }) => (name === 'a' ? 'cpu' : 'ticks'),
    slice: ({ name }) => (name === 'a' ? 1.5 : 1),
  });
  expect(dispatchesOf(bootOn(1, hooks), jobs({ a: 3, b: 3 }))).toEqual(['0 a@0', '1.5 b@0', '2 a@0', '3.5 b@0']);
  expect(bootOn(1, () => ({ sliceClockFor: () => 'wall' })).run(jobs({ a: 1 })).method).toBe('sliceClockFor');
});

test('a timer that is cancelled twice, or after it has acted, still leaves the others counted', () => {
  const hooks = (host, ready) => {
    const [early, acted] = [host.after(1, () => {}), host.after(0.5, () => {})];
    early();
    early();
    host.after(1, acted);
    return { enqueue: (thread) => host.after(2, () => ready.push(thread)) };
  };
  expect(bootOn(1, hooks).run(jobs({ a: 1 }))).toMatchObject({ outcome: 'finished', stats: { time: 3 } });
});

test('nor does a second cancelling make a thread that the last timer holds back count as lost', () => {
  const hooks = (host, ready) => {
    const cancel = host.after(1, () => {});
    cancel();
    cancel();
    return { enqueue: (thread) => host.after(2, () => ready.push(thread)) };
  };
  expect(bootOn(1, hooks).run(jobs({ a: 1 })).outcome).toBe('finished');
});

test("what a timer's action throws is blamed on after()", () => {
  expect(bootOn(1, (host) => void host.after(1, () => null.x)).run(jobs({ a: 2 })).method).toBe('after');
});

test('timers with no delay are limited at each instant, with one more for each thread', () => {
  const outcomeOf = (count) => {
    const sets = (host) => ({
      tick() {
        host.after(0.5, () => {});
        for (let i = 0; i < (host.ticks === 1 ? 5 : count); i++) host.after(0, () => {})();
      },
    });
    return bootOn(1, sets).run(jobs({ a: 2 })).outcome;
  };
  expect([outcomeOf(100_001), outcomeOf(100_002)]).toEqual(['finished', 'panic']);
});

test.each([
  ['time passes', (host) => ({ charge: () => host.reschedule(0) }), ({ cpu }) => cpu.compute(100_010)],
  [
    'threads make calls',
    (host) => ({ niceChanged: () => host.reschedule(0) }),
    function* ({ thread }) {
      for (let i = 0; i < 100_010; i++) yield* thread.setNice(0);
    },
  ],
])('a scheduler may reschedule without limit while %s', (_, hooks, program) => {
  expect(bootOn(1, (host) => ({ ...hooks(host), slice: () => 2 })).run(program).outcome).toBe('finished');
});
