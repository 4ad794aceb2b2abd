import { defineKernel } from '@pintos-ts/kernel-core';
import { priority } from '@pintos-ts/sched-priority';
import { expect, test } from 'vitest';
import inversion from '../src/inversion.js';
import producerConsumer from '../src/producer-consumer.js';
import readersWriter, { readersWriterLock } from '../src/readers-writer.js';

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

test("readers share a lock, and get a waiting writer's priority in turn", () => {
  const readers = ['reader 1 may read at 0', 'reader 2 may read at 4'];
  expect(build.boot().run(readersWriter).printed).toEqual([...readers, 'writer may write at 13']);
  expect(build.boot(['-handout']).run(readersWriter).printed.at(-1)).toBe('writer may write at 32');
});

test.each([1, 3])('on %i CPUs a writer is alone, wherever the switches land', (cpus) => {
  const company = new Set();
  const program = {
    arrivals(api) {
      const lock = readersWriterLock(api, 'table');
      const inside = [];
      return ['read', 'write', 'read', 'write'].map((name) => ({
        name,
        *body() {
          yield* lock.acquire(name);
          inside.push(name);
          company.add(inside.join());
          yield* api.cpu.compute(2);
          inside.pop();
          yield* lock.release();
        },
      }));
    },
  };
  for (let seed = 0; seed < 100; seed++) expect(build.boot([`-jitter=${seed}`], { cpus }).run(program).report).toBe('');
  expect([...company].sort()).toEqual(['read', 'read,read', 'write']);
});
