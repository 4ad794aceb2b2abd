import { defineKernel } from '@pintos-ts/kernel-core';
import { priority } from '@pintos-ts/sched-priority';
import { expect, test } from 'vitest';
import inversion from '../src/inversion.js';
import producerConsumer from '../src/producer-consumer.js';

const build = defineKernel({ schedulers: [priority()] });

test('the consumer gets every item in order, and the buffer fills but never overflows', () => {
  const { printed } = build.boot().run(producerConsumer);
  let level = 0;
  const levels = printed.map((line) => (level += line.includes('produced') ? 1 : -1));
  expect(printed.join().match(/(?<=consumed )\d/g)).toEqual(['1', '2', '3', '4', '5', '6']);
  expect(Math.max(...levels)).toBe(2);
});

test("donation spares high the wait for medium's 20 ticks", () => {
  expect(build.boot().run(inversion).printed).toEqual(['high waited 6 ticks for the bus']);
  expect(build.boot(['-handout']).run(inversion).printed).toEqual(['high waited 26 ticks for the bus']);
});
