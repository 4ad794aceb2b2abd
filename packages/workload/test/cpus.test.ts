import fc from 'fast-check';
import { expect, test } from 'vitest';
import { readWorkload } from '../src/index.js';
import { tenths, workload } from './arbitrary.js';
import { build, run, seededSchedulers } from './support.js';

const FIFO = ['-sched=fifo'];
const jobs = (pairs, rest = {}) => ({
  threads: pairs.map(([arrival, ticks], i) => ({ name: `j${i}`, arrival, steps: [{ run: ticks }], ...rest })),
});
const FOUR = [
  [0, 6],
  [0, 2],
  [0, 3],
  [1, 4],
];
const finishes = ({ threads }) => threads.map(({ finish }) => finish);
const sum = (values) => values.reduce((a, b) => a + b, 0);
const length = (stretches) => sum(stretches.map(({ start, end }) => end - start));

test('two CPUs share the jobs, unless an affinity keeps them on one', () => {
  const result = run(jobs(FOUR), FIFO, { cpus: 2 });
  expect(result.timeline.map(Object.values).join(' ')).toBe('j0,0,6,0 j1,0,2,1 j2,2,5,1 j3,5,9,1');
  expect(result.summary).toMatchObject({ busy: [6, 9], utilization: 15 / 18, switches: 2, migrations: 0, wasted: 0 });
  expect(finishes(run(jobs(FOUR, { affinity: [0, 0] }), FIFO, { cpus: 2 }))).toEqual([6, 8, 11, 15]);
});

test('a migration is counted, and its cost is CPU time', () => {
  const threads = [
    { name: 'mover', steps: [{ run: 1 }, { io: 2 }, { run: 1 }] },
    { name: 'squatter', arrival: 2, affinity: [0], steps: [{ run: 5 }] },
  ];
  const result = run({ threads }, FIFO, { cpus: 2, migrationCost: 0.25 });
  expect(result.threads[0]).toMatchObject({ finish: 4.25, cpu: 2.25, overhead: 0.25, migrations: 1 });
  expect(result.summary).toMatchObject({ overhead: 0.25, migrations: 1 });
});

test('one CPU reports only overhead, only if switches cost, and only as much as was spent', () => {
  const two = jobs([
    [0, 3],
    [0, 3],
  ]);
  expect(JSON.stringify(run(two))).not.toMatch(/overhead|migrations|wasted|busy/);
  expect(run(two, FIFO, { switchCost: 0.5 }).threads[1]).toMatchObject({ finish: 6.5, cpu: 3.5, overhead: 0.5 });
  expect(run(two, FIFO, { switchCost: 500, timeLimit: 1 }).threads[1]).toMatchObject({ cpu: 97, overhead: 97 });
});

test('an affinity that names a missing CPU is refused before the run', () => {
  const text = 'threads: [{ name: a, steps: [{ create: { name: b, affinity: [0, 02], steps: [] } }] }]';
  const message = /threads\[0\]\.steps\[0\]\.create\.affinity: there is no CPU 2: .* --cpus 3/;
  expect(() => readWorkload(text).run(build, { cpus: 2 })).toThrow(message);
  expect(() => readWorkload(text, { cpus: 1 })).toThrow(message);
  expect(readWorkload(text, { cpus: 3 }).run(build, { cpus: 3 }).outcome).toBe('finished');
});

const cost = fc.oneof(fc.constant(0), tenths(9));
const scene = fc.integer({ min: 1, max: 8 }).chain((cpus) => {
  const affinity = fc.option(fc.subarray([...Array(cpus).keys()], { minLength: 1 }), { nil: undefined, freq: 2 });
  const copies = fc.array(fc.record({ affinity, count: fc.integer({ min: 1, max: 3 }) }), {
    minLength: 6,
    maxLength: 6,
  });
  return fc.tuple(
    fc
      .tuple(workload, copies)
      .map(([{ threads }, extras]) => ({ threads: threads.map((t, i) => ({ ...t, ...extras[i] })) })),
    fc.record({ cpus: fc.constant(cpus), switchCost: cost, migrationCost: cost }),
  );
});

test.each(seededSchedulers)('%s is sound on 1 to 8 CPUs', (scheduler, seed) => {
  return fc.assert(
    fc.property(scene, ([data, machine]) => {
      const idle = { ticks: 0, since: Array(machine.cpus).fill(0) };
      const onBoot = (kernel) =>
        kernel.on('switch', ({ time, from, to, cpu }) => {
          if (from.isIdle) idle.ticks += time - idle.since[cpu];
          idle.since[cpu] = to.isIdle ? time : undefined;
        });
      const result = run(data, [`-sched=${scheduler}`], { ...machine, onBoot });
      const { outcome, threads, timeline, log, summary } = result;
      expect(outcome).toBe('finished');
      // It alone keeps a queue for each CPU.
      if (scheduler !== 'cfs') expect(summary.wasted ?? 0).toBe(0);

      for (const { name, turnaround, cpu, waiting, blocked } of threads) {
        const own = timeline.filter(({ thread }) => thread === name);
        const { affinity } = data.threads.find((thread) => name.split('-')[0] === thread.name) ?? {};
        expect(cpu + waiting + blocked).toBeCloseTo(turnaround, 9);
        expect(length(own)).toBeCloseTo(cpu, 9);
        expect(own.filter(({ start }, i) => start < own[i - 1]?.end)).toEqual([]);
        expect(own.filter(({ cpu = 0 }) => affinity?.includes(cpu) === false)).toEqual([]);
      }
      const busy = summary.busy ?? [length(timeline)];
      busy.forEach((ticks, number) =>
        expect(length(timeline.filter(({ cpu = 0 }) => cpu === number))).toBeCloseTo(ticks, 9),
      );
      const idleAtEnd = sum(idle.since.map((since) => summary.end - (since ?? summary.end)));
      expect(sum(busy) + idle.ticks + idleAtEnd).toBeCloseTo(machine.cpus * summary.end, 8);

      expect(log.map(({ text }) => text).join('')).toMatch(/^(inout)*$/);
      expect(run(data, [`-sched=${scheduler}`], machine)).toEqual(result);
    }),
    { seed, numRuns: 15 },
  );
});

test.each([1, 2, 4, 8])('on %d CPUs, the mean waiting of fifo is what the Erlang C formula gives', (cpus) => {
  let state = cpus;
  const exponential = (mean) =>
    -mean * Math.log(((state = (Math.imul(state, 1664525) + 1013904223) >>> 0) + 1) / 2 ** 32);
  const [service, load] = [1, 0.7 * cpus];
  let time = 0;
  const pairs = Array.from({ length: 30_000 }, () => [
    (time += exponential(service / load)),
    exponential(service) + 1e-9,
  ]);
  const table = `arrival,burst\n${pairs.map((pair) => pair.map((value) => value.toFixed(9))).join('\n')}`;

  let erlangB = 1;
  for (let servers = 1; servers <= cpus; servers++) erlangB = (load * erlangB) / (servers + load * erlangB);
  const chanceOfWaiting = erlangB / (1 - (load / cpus) * (1 - erlangB));
  const expected = (chanceOfWaiting * service) / (cpus - load);
  const { waiting } = readWorkload(table).run(build, { flags: FIFO, cpus, maxEntries: 0 }).summary;
  expect(Math.abs(waiting / expected - 1)).toBeLessThan(0.15);

  // The formula holds only in the long run. For these very jobs, each takes the CPU that is free first.
  const freeAt = Array(cpus).fill(0);
  const waits = pairs.map(([arrival, burst]) => {
    const start = Math.max(arrival, freeAt.sort((a, b) => a - b)[0]);
    freeAt[0] = start + burst;
    return start - arrival;
  });
  expect(waiting).toBeCloseTo(sum(waits) / waits.length, 6);
});
