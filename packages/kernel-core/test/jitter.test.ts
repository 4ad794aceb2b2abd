import { expect, test } from 'vitest';
import { defineKernel } from '../src/index.js';
import { build, busyProgram, sharedRobin, switchesOf } from './support.js';

const seeds = Array.from({ length: 200 }, (_, seed) => seed);

/** Two threads take two steps each, and the order of the steps is returned. */
function interleaving(seed, level) {
  let order = '';
  build.boot([`-jitter=${seed}`]).run({
    arrivals: ({ intr, sync }) =>
      ['a', 'b'].map((name) => ({
        name,
        *body() {
          const semaphore = sync.semaphore(0);
          yield* intr.setLevel(level);
          order += name;
          yield* semaphore.up();
          order += name;
          yield* intr.enable();
        },
      })),
  });
  return order;
}

const interleavings = (level) => [...new Set(seeds.map((seed) => interleaving(seed, level)))].sort();

test('a slice can end between any two calls', () => {
  expect(interleavings('on')).toEqual(['aabb', 'abab', 'abba', 'baab', 'baba', 'bbaa']);
});

test('no slice ends while interrupts are off', () => {
  expect(interleavings('off')).toEqual(['aabb', 'bbaa']);
});

test('no time passes while interrupts are off', () => {
  for (const seed of seeds) {
    const { printed } = build.boot([`-jitter=${seed}`]).run(function* ({ intr, timer, thread, print }) {
      yield* intr.disable();
      const start = timer.now();
      for (let i = 0; i < 20; i++) yield* thread.setNice(i);
      print(timer.now() - start);
    });
    expect(printed).toEqual(['0']);
  }
});

test('the scale varies from seed to seed', () => {
  const times = seeds.map(
    (seed) =>
      build.boot([`-jitter=${seed}`]).run(function* ({ thread }) {
        for (let i = 0; i < 100; i++) yield* thread.yield();
      }).stats.time,
  );
  expect(Math.max(...times) / Math.min(...times)).toBeGreaterThan(100);
});

// Users store seeds. If this fails, their replays have changed.
test('a seed always means the same run', () => {
  const digest = (seed) => {
    const switches = switchesOf(build.boot([`-jitter=${seed}`]), busyProgram);
    return `${switches.length} switches, last ${switches.at(-1)}`;
  };
  expect([0, 1, 2, 3, 4, 5, 2 ** 32 - 1].map(digest)).toMatchInlineSnapshot(`
    [
      "31 switches, last 65.339 main (exited)",
      "28 switches, last 67.972 main (exited)",
      "27 switches, last 52.051 main (exited)",
      "27 switches, last 47.008 main (exited)",
      "31 switches, last 84.351 main (exited)",
      "52 switches, last 203 main (slice)",
      "133 switches, last 632.352 main (exited)",
    ]
  `);
});

test('so does every scale of delay that a seed can draw, on one CPU and on two', () => {
  const sharing = defineKernel({ schedulers: [sharedRobin()] });
  const program = function* ({ thread, intr }) {
    for (let i = 0; i < 20; i++) yield* i === 10 ? intr.disable() : thread.yield();
  };
  const total = (cpus) =>
    seeds.reduce((sum, seed) => sum + sharing.boot([`-jitter=${seed}`], { cpus }).run(program).stats.time, 0);
  expect([total(1).toFixed(3), total(2).toFixed(3)]).toMatchInlineSnapshot(`
    [
      "8074.347",
      "15738.653",
    ]
  `);
});
