import { defineKernel } from '@pintos-ts/kernel-core';
import { verify } from '@pintos-ts/testkit';
import { defineWorkload } from '@pintos-ts/workload';
import { expect, test } from 'vitest';
import eevdf from '../src/index.js';
import rules from '../src/rules.js';

const build = defineKernel({ schedulers: [eevdf] });

function spinners(nices, flags = []) {
  const kernel = build.boot(flags);
  kernel.start({
    arrivals: ({ cpu }) => nices.map((nice) => ({ name: `${nice}`, nice, body: () => cpu.compute(1e6) })),
  });
  return kernel;
}

test('keeps the contract', () => expect(verify(eevdf, { runs: 100 }).report).toBe(''));

test('shares follow the weights', () => {
  const kernel = spinners([-5, 0, 5]);
  kernel.stepTo(10_000);
  // The weights are 3.052, 1 and 0.328.
  const [greedy, normal, polite] = kernel.threads().map(({ cpuTime }) => cpuTime / 10_000);
  expect(greedy).toBeCloseTo(0.6968, 3);
  expect(normal).toBeCloseTo(0.2283, 3);
  expect(polite).toBeCloseTo(0.0748, 3);
});

test.each([0.3, 1, 2.5, 6])('keeps the lag bound with requests of %d', (request) => {
  expect(verify(eevdf, { rules, flags: [`-request=${request}`], runs: 15 }).report).toBe('');
});

test('the lag bound is broken by slices of two requests', () => {
  function create(host) {
    const hooks = eevdf.create(host);
    return { ...hooks, slice: (thread) => 2 * hooks.slice(thread) };
  }
  const { failure } = verify({ ...eevdf, create }, { rules });
  expect(failure).toMatchObject({ rule: 'Lag bound', workload: { threads: [{ name: 't1' }, { name: 't2' }] } });
});

test('a thread that is never on the CPU at a tick still pays for its time', () => {
  const kernel = build.boot(['-request=0.25']);
  kernel.start(
    defineWorkload({
      threads: [
        { name: 'dodger', nice: 5, steps: [{ repeat: 1000, steps: [{ run: 0.9 }, { sleep: 1 }] }] },
        { name: 'hog', steps: [{ run: 1000 }] },
      ],
    }).program,
  );
  kernel.stepTo(400);
  expect(kernel.threads()[0].cpuTime / 400).toBeLessThanOrEqual(0.25);
  expect(kernel.threads()[0].cpuTime / 400).toBeGreaterThan(0.2);
});
