import { defineKernel } from '@pintos-ts/kernel-core';
import { expect, test } from 'vitest';
import { classic, lottery } from '../src/index.js';
import { Urn } from '../src/urn.js';
import { run } from './support.js';

const build = defineKernel({ schedulers: classic() });

/** The CPU time of each of some endless threads, at tick `until`. */
function shares(flags, specs, until) {
  const kernel = build.boot(flags);
  kernel.start({
    arrivals: ({ cpu, timer }) =>
      specs.map(({ at, sleep = 0, ...params }, i) => ({
        name: `t${i}`,
        at,
        params,
        *body() {
          yield* timer.sleep(sleep);
          yield* cpu.compute(1e9);
        },
      })),
  });
  kernel.stepTo(until);
  return kernel.result?.message ?? kernel.threads().map(({ cpuTime }) => cpuTime);
}

const UNEQUAL = [{}, { tickets: 50 }, { tickets: 250 }];

test('stride gives exact shares', () => {
  expect(shares(['-sched=stride', '-quantum=1'], UNEQUAL, 8)).toEqual([2, 1, 5]);
  expect(shares(['-sched=stride'], UNEQUAL, 3200)).toEqual([800, 400, 2000]);
});

test.each([{ at: 1000 }, { sleep: 1000 }])('under stride, %j gains nothing from its absence', (absence) => {
  expect(shares(['-sched=stride'], [absence, {}], 1200).sort((a, b) => a - b)).toEqual([100, 1100]);
});

test.each([1, 2, 3])('lottery shares are within four standard deviations (seed %d)', (seed) => {
  const draws = 20_000;
  const won = shares(['-sched=lottery', '-quantum=1', `-rs=${seed}`], UNEQUAL, draws);
  [0.25, 0.125, 0.625].forEach((p, i) => {
    expect(Math.abs(won[i] - p * draws)).toBeLessThan(4 * Math.sqrt(draws * p * (1 - p)));
  });
});

test('a stored -rs seed keeps its meaning', () => {
  const outcomes = [1, 2].map((seed) => shares(['-sched=lottery', `-rs=${seed}`], UNEQUAL, 400).join());
  expect(outcomes).toMatchInlineSnapshot(`
    [
      "104,68,228",
      "88,60,252",
    ]
  `);
});

test('every ticket in the urn belongs to exactly one entry, also after draws', () => {
  const weights = [3, 1, 4, 1, 5, 9, 2, 6];
  const afterTwoDraws = () => {
    const urn = new Urn();
    weights.forEach((weight, i) => urn.add(i, weight));
    return { urn, gone: [urn.draw(() => 0.9), urn.draw(() => 0.3)] };
  };
  const { gone } = afterTwoDraws();
  const left = weights.map((weight, i) => (gone.includes(i) ? 0 : weight));
  const total = left.reduce((a, b) => a + b);
  const wins = weights.map(() => 0);
  for (let ticket = 0; ticket < total; ticket++) wins[afterTwoDraws().urn.draw(() => (ticket + 0.5) / total)]++;
  expect(wins).toEqual(left);
});

test('bad params are named', () => {
  expect(shares(['-sched=lottery'], [{ tickets: 0 }], 1)).toContain('the tickets of "t0" must be a positive integer');
  expect(shares(['-sched=sjf'], [{ burst: 'long' }], 1)).toContain('the burst of "t0" must be a number');
});

test('under lottery a newcomer does not take the idle CPU of a thread that wakes at that instant', () => {
  const jobs = [{ bursts: [1, 4, 1] }, { at: 5, bursts: [1] }];
  for (let seed = 0; seed < 8; seed++) {
    const { turns } = run(`-sched=lottery -rs=${seed}`, jobs, { cpus: 2 });
    expect(turns.map(({ name, cpu }) => name + cpu)).toEqual(['A0', 'A0', 'B1']);
  }
});

test('under lottery a CPU that no ready thread may use draws no ticket', () => {
  let draws = 0;
  const inner = lottery();
  const counting = (host) =>
    new Proxy(host, {
      get: (_, key) => (key === 'random' ? () => (draws++, host.random()) : (host[key].bind?.(host) ?? host[key])),
    });
  const plugin = { ...inner, multiCpu: true, create: (host) => inner.create(counting(host)) };
  const { stats } = defineKernel({ schedulers: [plugin], cpus: 2 })
    .boot()
    .run({
      arrivals: ({ cpu }) => Array(100).fill({ name: 'pinned', affinity: [0], body: () => cpu.compute(1) }),
    });
  // Each pick of CPU 0 draws one for each free CPU, but the last has only one to draw.
  expect([stats.busy, draws]).toEqual([[100, 0], 199]);
});
