import { defineKernel, stackSchedulers } from '@pintos-ts/kernel-core';
import { expect, test } from 'vitest';
import { cfs } from '../src/index.js';

/** Starts threads whose `steps` are work and sleep by turns. `cpusOf` lists where each has run. */
function start(cpus, specs, plugin = cfs()) {
  const kernel = defineKernel({ schedulers: [plugin], cpus }).boot();
  const cpusOf = specs.map(() => []);
  kernel.on('switch', ({ to, cpu }) => to.isIdle || cpusOf[to.name].at(-1) === cpu || cpusOf[to.name].push(cpu));
  kernel.start({
    arrivals: ({ cpu, timer }) =>
      specs.map(({ steps = [1e6], ...options }, index) => ({
        ...options,
        name: String(index),
        *body() {
          for (const [i, ticks] of steps.entries()) yield* i % 2 === 0 ? cpu.compute(ticks) : timer.sleep(ticks);
        },
      })),
  });
  return { kernel, cpusOf };
}

const times = (count, make) => Array.from({ length: count }, (_, index) => make(index));

test('on one CPU, shares go by weight', () => {
  const { kernel } = start(1, [{ nice: -5 }, {}, { nice: 5 }]);
  kernel.stepTo(3121 + 1024 + 335);
  kernel.threads().forEach(({ cpuTime }, i) => expect(Math.abs(cpuTime - [3121, 1024, 335][i])).toBeLessThan(10));
});

test('new threads are dealt round the CPUs that they may run on', () => {
  const { kernel, cpusOf } = start(3, [{}, {}, {}, { affinity: [1, 2] }, {}, {}]);
  kernel.stepTo(10);
  expect(cpusOf.join(' ')).toBe('0 1 2 1 2 0');
});

test.each([20, 100, 1000])(
  'of 20 threads, every other nearly empty and the rest %d long, each CPU does half',
  (work) => {
    const { kernel } = start(
      2,
      times(20, (i) => ({ steps: [i % 2 === 0 ? work : 0.1] })),
    );
    const { busy } = kernel.step(Infinity).stats;
    expect(Math.min(...busy) / Math.max(...busy)).toBeGreaterThan(0.9);
  },
);

test('a CPU that never idles balances too, and the odd thread out then stays put', () => {
  const { kernel, cpusOf } = start(
    2,
    times(11, (i) => ({ steps: [i % 2 === 0 || i === 1 ? 1e6 : 0.1] })),
  );
  kernel.stepTo(100);
  const moves = cpusOf.flat().length;
  kernel.stepTo(1000);
  expect(cpusOf.flat().length).toBe(moves);
  expect(kernel.threads().filter(({ cpu }) => cpu === 1)).toHaveLength(3);
});

test('a difference of less than half the busiest load is left alone', () => {
  const { kernel, cpusOf } = start(
    2,
    times(20, (i) => ({ steps: [i % 2 === 0 || i < 14 ? 1e6 : 0.1] })),
  );
  kernel.stepTo(1000);
  expect(cpusOf.filter(({ length }) => length > 1)).toEqual([]);
});

test('a moved thread keeps its distance from the minimum, so it neither starves nor hogs', () => {
  // CPU 0 has a heavy thread and CPU 1 a light one, so their vruntimes are far apart when the rest arrive.
  const late = times(6, (i) => ({ at: 500, steps: [i % 2 === 0 ? 1e6 : 0.1] }));
  const { kernel } = start(2, [{ affinity: [0] }, { nice: 10, affinity: [1] }, ...late]);
  kernel.stepTo(1500);
  const [, light, ...others] = kernel.threads();
  expect(others.filter(({ cpu }) => cpu === 1)).toHaveLength(1);
  expect(light.cpuTime - 500).toBeGreaterThan(80);
  expect(light.cpuTime - 500).toBeLessThan(120);
});

test('a thread wakes on its last CPU, though another idles', () => {
  const { kernel, cpusOf } = start(2, [{ steps: [1] }, { steps: [1, 5, 1] }]);
  kernel.step(Infinity);
  expect(cpusOf).toEqual([[0], [1]]);
});

test('an idle CPU passes over a busier one whose threads may not move', () => {
  const pinned = times(5, () => ({ affinity: [0], steps: [10] }));
  const { kernel, cpusOf } = start(3, [
    ...pinned,
    { affinity: [1], steps: [10] },
    { steps: [1] },
    { steps: [1] },
    { affinity: [1, 2], steps: [10] },
  ]);
  expect(kernel.step(Infinity).stats.busy).toEqual([50, 10, 12]);
  expect(cpusOf.slice(0, 5).join('')).toBe('00000');
});

test('in a stack, a thread that is stuck behind a higher class is taken by a busy CPU', () => {
  const classes = [{ plugin: cfs(), label: 'high', takes: ({ nice }) => nice < 0 }, { plugin: cfs() }];
  const specs = [{}, {}, { nice: -1, affinity: [0] }];
  const { kernel, cpusOf } = start(2, specs, stackSchedulers({ name: 'stack', classes }));
  kernel.stepTo(100);
  expect(cpusOf).toEqual([[1], [1], [0]]);
});
