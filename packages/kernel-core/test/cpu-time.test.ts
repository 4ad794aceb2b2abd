import fc from 'fast-check';
import { expect, test } from 'vitest';
import { bootOn, dispatchesOf, jobs } from './support.js';

const sixteenths = (max) => fc.integer({ min: 1, max }).map((count) => count / 16);

test.each([2, 5, 33, 64])('on %i CPUs, work ends on time, and cpuTime is exact whenever it is read', (cpus) => {
  const threads = fc.array(fc.array(sixteenths(50), { minLength: 1, maxLength: 3 }), {
    minLength: cpus,
    maxLength: cpus + 4,
  });
  const property = fc.property(threads, fc.constantFrom(0, 0.25), sixteenths(40), (threads, switchCost, slice) => {
    const kernel = bootOn(cpus, () => ({ sliceClock: 'cpu', slice: () => slice }), { switchCost });
    const [before, since] = [new Map(), new Map()];
    const usedBy = (thread) => (before.get(thread) ?? 0) + Math.max(0, kernel.now - (since.get(thread) ?? Infinity));
    kernel.on('switch', ({ time, from, to, overhead }) => {
      before.set(from, usedBy(from));
      since.delete(from);
      since.set(to, time + overhead);
    });
    const wrong = [];
    const { outcome } = kernel.run({
      arrivals: ({ cpu, thread }) =>
        threads.map((bursts) => ({
          name: 'thread',
          *body() {
            let wanted = 0;
            for (const burst of bursts) {
              yield* cpu.compute(burst);
              if (usedBy(thread.current()) !== (wanted += burst)) wrong.push(`an end at ${kernel.now}`);
              if (thread.all().some((each) => each.cpuTime !== usedBy(each))) wrong.push(`cpuTime at ${kernel.now}`);
            }
          },
        })),
    });
    expect([outcome, wrong]).toEqual(['finished', []]);
  });
  fc.assert(property, { seed: 1, numRuns: 25 });
});

// The last CPU would get the turn anyway, so these aim at the others.
const bursts = { a: 3, b: 3, c: 3, d: 3 };
const afterBoot = (kernel, program) => [...dispatchesOf(kernel, program).slice(3), kernel.now];

test('a computing CPU gives way between ticks when it is rescheduled', () => {
  const kernel = bootOn(3, (host) => (host.after(1.25, () => host.reschedule(1)), {}));
  expect(afterBoot(kernel, jobs(bursts))).toEqual(['1.25 d@1', '3 b@0', 4.75]);
});

test('a computing CPU gives way between ticks when it is outranked', () => {
  const kernel = bootOn(3, () => ({ shouldPreempt: (running, cause) => cause === 'wake' && running.name === 'b' }));
  expect(afterBoot(kernel, jobs(bursts, { d: { at: 1.25 } }))).toEqual(['1.25 d@1', '3 b@0', 4.75]);
});

test('a computing CPU gives way between ticks when its handler asks', () => {
  const program = {
    arrivals(api) {
      api.intr.after(1.25, api.intr.yieldOnReturn);
      return jobs(bursts).arrivals(api);
    },
  };
  expect(afterBoot(bootOn(3), program)).toEqual(['1.25 d@0', '3 a@1', 4.75]);
});

test('a computing CPU gives way at the tick that ends its slice', () => {
  const kernel = bootOn(3, () => ({ slice: ({ name }) => (name === 'b' ? 2 : Infinity) }));
  expect(afterBoot(kernel, jobs(bursts))).toEqual(['2 d@1', '3 b@0', 5]);
});

test('ticks are jumped over from the middle of one, with every CPU charged', () => {
  const kernel = bootOn(3, () => ({ slice: () => Infinity }));
  const { stats } = kernel.run(jobs({ a: 1e9 + 0.5, b: 2e9 + 0.25, c: 0.75 }));
  expect(stats).toMatchObject({ time: 2e9 + 0.25, busy: [1e9 + 0.5, 2e9 + 0.25, 0.75] });
});
