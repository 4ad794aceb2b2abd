import { defineKernel } from '@pintos-ts/kernel-core';
import { verify } from '@pintos-ts/testkit';
import { defineWorkload } from '@pintos-ts/workload';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import eevdf from '../src/index.js';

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

test('no thread is ever more than one request from its fluid share', () => {
  const nices = fc.array(fc.integer({ min: -20, max: 20 }), { minLength: 2, maxLength: 12 });
  const property = fc.property(nices, fc.constantFrom(0.3, 1, 2.5, 6), (nices, request) => {
    const total = nices.reduce((sum, nice) => sum + 1.25 ** -nice, 0);
    const kernel = spinners(nices, [`-request=${request}`]);
    let worst = 0;
    // A lag is at its greatest or least at a switch.
    kernel.on('switch', ({ time }) => {
      for (const { nice, cpuTime } of kernel.threads()) {
        worst = Math.max(worst, Math.abs((time * 1.25 ** -nice) / total - cpuTime));
      }
    });
    kernel.stepTo(500);
    expect(worst).toBeGreaterThan(0);
    expect(worst).toBeLessThanOrEqual(request + 1e-5);
  });
  fc.assert(property, { seed: 1, numRuns: 60 });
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
