import { defineKernel } from '@pintos-ts/kernel-core';
import { describeScheduler } from '@pintos-ts/testkit/vitest';
import { expect, test } from 'vitest';
import scheduler from '../src/index.js';

// The contract, and what the policy promises. The others are priority, bounded-wait, fair and deadlines.
describeScheduler(scheduler, { promises: ['work-conserving'], runs: 100 });

test('a newcomer goes ahead of threads that have had their turns', () => {
  const kernel = defineKernel({ schedulers: [scheduler] }).boot();
  const order: string[] = [];
  kernel.on('switch', ({ to }) => order.push(to.name));
  kernel.run({
    arrivals: ({ cpu }) => [
      { name: 'a', body: () => cpu.compute(10) },
      { name: 'b', body: () => cpu.compute(10) },
      { name: 'late', at: 6, body: () => cpu.compute(1) },
    ],
  });
  expect(order.slice(0, 4)).toEqual(['a', 'b', 'late', 'a']);
});
