import { defineKernel } from '@pintos-ts/kernel-core';
import { verify } from '@pintos-ts/testkit';
import { expect, test } from 'vitest';
import scheduler from '../src/index.js';

test('keeps the scheduler contract', () => {
  expect(verify(scheduler, { runs: 100 }).report).toBe('');
});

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
