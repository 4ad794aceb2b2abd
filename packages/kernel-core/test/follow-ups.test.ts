import { describe, expect, test } from 'vitest';
import { bootOn, byPriority, computes, dispatchesOf, inTurn, jobs, scripts, unsliced } from './support.js';

const yields = (k) => k.thread.yield();

describe('with affinities, a switch on one CPU has the others asked again', () => {
  test('however often threads have yielded before', () => {
    const low = inTurn(computes(1.25), ...Array(20).fill(yields), computes(9));
    const bodies = { mid: inTurn(computes(1.5), yields, computes(1)), low, pinned: computes(1) };
    const program = scripts(bodies, { low: { priority: 10, affinity: [1] }, pinned: { affinity: [0] } });
    expect(dispatchesOf(bootOn(2, byPriority), program).slice(2, 4)).toEqual(['1.5 pinned@0', '1.5 mid@1']);
  });

  /** What CPU 1 is asked when CPU 0 goes from a to b, while c is ready. */
  function questions(options) {
    const asked = [];
    const hooks = unsliced((host) => ({
      shouldPreempt: ({ name }, cause) => void (host.now === 0.5 && asked.push(`${name} ${cause}`)),
    }));
    bootOn(2, hooks).run(jobs({ a: 0.5, other: 2, b: 2, c: 1 }, options));
    return asked;
  }

  test('as for a wake-up, if the thread that was picked or one that is left has an affinity', () => {
    expect(questions({ b: { affinity: [0] } })).toEqual(['other wake']);
    expect(questions({ c: { affinity: [0] } })).toEqual(['other wake']);
    expect(questions({})).toEqual([]);
  });

  test('each time that something new has happened, but only so often for each', () => {
    const picks = new Map();
    const restless = unsliced((host) => ({
      shouldPreempt: () => true,
      slice: () => (picks.set(host.now, (picks.get(host.now) ?? 0) + 1), Infinity),
    }));
    const anywhere = { affinity: [0, 1] };
    bootOn(2, restless).run(jobs({ a: 9, b: 9, c: 9 }, { a: anywhere, b: anywhere, c: anywhere }));
    expect([1, 2, 3].map((time) => picks.get(time))).toEqual([5, 5, 5]);
  });
});

test('arrivals, sleepers and alarms of a tick are dealt with on the lowest CPU that has interrupts on', () => {
  const seen = [];
  const hooks = (host, ready) => ({
    enqueue: (thread) => (host.now > 0 && seen.push(`${thread.name} ${host.cpu}`), ready.push(thread)),
  });
  const bodies = {
    deaf: inTurn((k) => k.intr.disable(), computes(2)),
    sleeper: (k) => k.timer.sleep(1),
    exact: (k) => k.timer.sleepUntil(1),
    late: () => [],
  };
  bootOn(3, hooks).run(scripts(bodies, { late: { at: 1 } }));
  expect(seen).toEqual(['late 1', 'sleeper 1', 'exact 1']);
});
