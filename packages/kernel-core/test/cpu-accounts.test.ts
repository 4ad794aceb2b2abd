import { describe, expect, test } from 'vitest';
import { bootOn, dispatchesOf, jobs, logging, unsliced } from './support.js';

describe('wasted time', () => {
  const onlyFirst = unsliced((host, ready) => ({ pick: () => (host.cpu === 0 ? ready.pop() : undefined) }));
  const wastedBy = (options) => bootOn(3, onlyFirst).run(jobs({ a: 10.5, b: 1, c: 2 }, options)).stats.wasted;

  test.each([
    ['is counted on every idle CPU', {}, 23],
    ['is not counted for threads that could not run there', { b: { affinity: [0] }, c: { affinity: [0] } }, 0],
    ['ends when the pinned thread runs', { b: { affinity: [0, 2] }, c: { affinity: [0] } }, 10.5],
    ['is counted for a free thread beside a pinned one', { c: { affinity: [0] } }, 21],
  ])('%s', (_, options, wasted) => expect(wastedBy(options)).toBe(wasted));
});

describe('overhead', () => {
  const overheadsOf = (kernel, program) => {
    const costs = [];
    kernel.on('switch', ({ to, overhead }) => costs.push(`${to.name} ${overhead}`)).run(program);
    return costs;
  };

  test('is paid for another thread after an idle spell, and never by idle', () => {
    const kernel = bootOn(1, undefined, { switchCost: 0.5 });
    expect(overheadsOf(kernel, jobs({ a: 1, b: 1 }, { b: { at: 3 } }))).toEqual(['a 0', 'idle 0', 'b 0.5', 'idle 0']);
    expect(kernel.now).toBe(4.5);
  });

  test('is not paid by a thread that is picked again', () => {
    expect(bootOn(1, undefined, { switchCost: 0.5 }).run(jobs({ a: 10 })).stats.time).toBe(10);
  });

  test('is not paid by a thread that goes back to its last CPU', () => {
    const kernel = bootOn(2, undefined, { migrationCost: 0.5 });
    const pinned = { affinity: [1] };
    expect(kernel.run(jobs({ a: 5, b: 5 }, { a: pinned, b: pinned })).stats.time).toBe(10);
  });

  test('is paid for a migration even if switches are free, and counts as busy', () => {
    const { stats } = bootOn(2, undefined, { migrationCost: 0.5 }).run(jobs({ a: 5, b: 5, c: 1 }));
    expect(stats.busy).toEqual([6.5, 5.5]);
  });

  test.each(['ticks', 'cpu'])('that lasts several ticks uses up no slice in %s', (sliceClock) => {
    const kernel = bootOn(1, () => ({ sliceClock, slice: () => 2 }), { switchCost: 3 });
    expect(dispatchesOf(kernel, jobs({ a: 3, b: 3 }))).toEqual(['0 a@0', '2 b@0', '7 a@0', '11 b@0']);
  });

  test('looks like an idle CPU to the tick hook', () => {
    const log = [];
    bootOn(1, logging(log, ['tick']), { switchCost: 1.5 }).run(jobs({ a: 1, b: 1 }));
    expect(log).toEqual(['1 tick a', '2 tick undefined', '3 tick b']);
  });
});
