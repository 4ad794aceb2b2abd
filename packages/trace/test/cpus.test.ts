import { defineScheduler } from '@pintos-ts/kernel-core';
import fc from 'fast-check';
import stringWidth from 'string-width';
import { expect, test } from 'vitest';
import { busyTime, lengthOf } from '../src/analyse/cpus.js';
import { History } from '../src/analyse/history.js';
import { chart, explain, findings } from '../src/index.js';
import { logOf } from '../src/record/record.js';
import { imported, inTicks } from './perfetto.js';
import { tracedOn } from './support.js';

const rows = (trace, width) => chart(trace, { width }).split('\n');

/** c takes b's CPU, and b goes on where a has finished. */
const moving = [
  { name: 'a', run: 4, priority: 20 },
  { name: 'b', run: 8, priority: 10 },
  { name: 'c', run: 6, priority: 30, at: 2 },
];

/** Deals threads round the CPUs, and never moves one. */
const dealer = defineScheduler({
  name: 'dealer',
  multiCpu: true,
  create(host) {
    const queues = Array.from({ length: host.cpus }, () => []);
    const homeOf = ({ id, affinity }) => affinity?.[0] ?? (id - 1) % host.cpus;
    return { enqueue: (thread) => queues[homeOf(thread)].push(thread), pick: () => queues[host.cpu].shift() };
  },
});

const holding = (ticks) =>
  function* ({ cpu }, lock) {
    yield* lock.acquire();
    yield* cpu.compute(ticks);
    yield* lock.release();
  };

test('the chart has a lane for each CPU, with migrations and overhead', () => {
  expect(rows(tracedOn({ cpus: 2, migrationCost: 1 }, moving), 40).slice(0, 7)).toEqual([
    'tick      CPU |0        |5',
    'CPU 0    100% AAAAAAAA░░BBBBBBBBBBBB',
    'CPU 1     73% BBBBCCCCCCCCCCCC',
    'migrated              B',
    'A a       21% ████████',
    'B b       47% ████····░░████████████',
    'C c       32%     ████████████',
  ]);
});

test("a CPU's lane shows how busy it was where no one thread had most of a column", () => {
  const threads = [...'abcdef'].map((name) => ({ name, run: 1000 }));
  expect(rows(tracedOn({ cpus: 2 }, threads, { flags: ['-sched=rr'] }), 20)[1]).toBe('CPU 0 █████████████▇');
});

test('explain names the CPU, the migration and what every CPU runs', () => {
  expect([...explain(tracedOn({ cpus: 2, migrationCost: 1 }, moving))].slice(2, 4)).toEqual([
    'tick 2, CPU 1: b was outranked by c; c runs (highest priority). Ready: b (10). CPUs: a | c',
    'tick 4, CPU 0: a exited; b runs (the only ready thread); it migrates from CPU 1 and spends 1 tick on overhead. Ready: none. CPUs: b | c',
  ]);
});

test('Perfetto has a track for each CPU, and an arrow for each migration', () => {
  const { slices, arrows } = imported(tracedOn({ cpus: 2, migrationCost: 1 }, moving));
  const on = (wanted) =>
    slices.filter(({ track }) => track === wanted).map(({ name, end }) => `${name} to ${inTicks(end)}`);
  expect([on('CPU 0'), on('CPU 1')]).toEqual([
    ['a to 4', 'b to 11'],
    ['b to 2', 'c to 8'],
  ]);
  expect(on('b')).toContain('overhead to 5');
  expect(arrows).toEqual([{ name: 'migration', from: 'CPU 1', to: 'CPU 0', isBackward: false }]);
});

test('overhead shows on one CPU too', () => {
  const trace = tracedOn({ switchCost: 0.5 }, [
    { name: 'a', run: 3 },
    { name: 'b', run: 3 },
  ]);
  expect(rows(trace, 24).slice(1, 3)).toEqual(['a    ██████', 'b    ······░██████']);
  expect(findings(trace).report).toContain('Overhead took 0.5 ticks of CPU time.');
});

test('spinning shows in every view', () => {
  const threads = [
    { name: 'a', body: holding(3) },
    { name: 'b', at: 1, body: holding(2) },
  ];
  const trace = tracedOn({ cpus: 2 }, threads, { shared: ({ sync }) => sync.spinlock('door') });
  expect(rows(trace, 20).slice(1, 5)).toEqual(['CPU 0 AAAAAA', 'CPU 1   ~~~~BBBB', 'A a   ██████', 'B b     ~~~~████']);
  expect([...explain(trace)]).toContain('tick 1, CPU 1: b spins on spinlock door, held by a');
  const spin = imported(trace).slices.find(({ name }) => name === 'spinning on spinlock door');
  expect([spin.track, inTicks(spin.start), inTicks(spin.end)]).toEqual(['b', 1, 3]);
});

test('a CPU that idles while a thread could use it is named, but not if the thread may not run there', () => {
  const threads = (affinity) => [
    { name: 'a', run: 4, affinity },
    { name: 'b', run: 1 },
    { name: 'c', run: 4, affinity },
  ];
  const trace = tracedOn({ cpus: 2 }, threads(), { schedulers: [dealer] });
  expect(findings(trace).longestIdle).toEqual({ cpu: 1, thread: 'c', start: 1, duration: 3 });
  expect(findings(trace).report).toContain('CPU 1 idled for 3 ticks from tick 1 while c, which could use it, waited.');
  expect(rows(trace, 20)[2]).toBe('CPU 1 B___');
  expect([...explain(trace)][2]).toContain('the CPU idles (the scheduler gave it no thread). Ready: c');

  const pinned = tracedOn({ cpus: 2 }, threads([0]), { schedulers: [dealer] });
  expect(findings(pinned).longestIdle).toBeUndefined();
  expect([...explain(pinned)][2]).toContain('the CPU idles (no ready thread may run there). Ready: c');
});

test('an inversion counts only threads on CPUs that the holder may use', () => {
  const inversions = (affinity, rivals) =>
    findings(
      tracedOn(
        { cpus: 2 },
        [
          { name: 'low', priority: 10, affinity, body: holding(10) },
          { name: 'high', priority: 30, at: 1, body: holding(1) },
          ...rivals.map((priority, cpu) => ({ name: `on ${cpu}`, priority, at: 2, run: 9, affinity: [cpu] })),
        ],
        { flags: ['-handout'], shared: ({ sync }) => sync.lock('bus') },
      ),
    ).inversions;
  expect(inversions(undefined, [20])).toEqual([]);
  expect(inversions(undefined, [20, 25])).toMatchObject([{ thread: 'high', holder: 'low', behind: ['on 0', 'on 1'] }]);
  expect(inversions([0], [20, 25])).toMatchObject([{ behind: ['on 0'] }]);
  expect(inversions([0], [40, 25])).toEqual([]);
});

const machines = fc.integer({ min: 2, max: 5 }).chain((cpus) =>
  fc.record({
    boot: fc.record({
      cpus: fc.constant(cpus),
      switchCost: fc.constantFrom(0, 0.3),
      migrationCost: fc.constantFrom(0, 1),
    }),
    threads: fc.array(
      fc.record({
        at: fc.nat(6),
        priority: fc.nat(3),
        affinity: fc.option(fc.subarray([...Array(cpus).keys()], { minLength: 1 }), { nil: undefined, freq: 2 }),
        steps: fc.array(fc.tuple(fc.constantFrom('run', 'sleep', 'lock', 'spinlock'), fc.nat(9)), { maxLength: 4 }),
      }),
      { minLength: 1 },
    ),
  }),
);

const performing = (steps) =>
  function* (api, locks) {
    for (const [step, ticks] of steps) {
      if (step in locks) yield* holding(ticks / 4)(api, locks[step]);
      else yield* step === 'run' ? api.cpu.compute(ticks) : api.timer.sleep(ticks);
    }
  };

test.each([
  ['priority', {}],
  ['rr', { flags: ['-sched=rr'] }],
  ['dealer', { schedulers: [dealer] }],
])("under %s, the views agree with the kernel's own accounts", (_, options) => {
  const shared = ({ sync }) => ({ lock: sync.lock(), spinlock: sync.spinlock() });
  fc.assert(
    fc.property(machines, ({ boot, threads }) => {
      const named = threads.map(({ steps, ...rest }, index) => ({
        ...rest,
        name: `t${index}`,
        body: performing(steps),
      }));
      const trace = tracedOn(
        boot,
        named.sort((a, b) => a.at - b.at),
        { ...options, shared },
      );
      const { outcome, stats } = trace.result;
      const { events, cpus } = new History(logOf(trace));
      expect(outcome).toBe('finished');
      for (const cpu of cpus) expect(busyTime(events, cpu)).toBeCloseTo(stats.busy[cpu.id], 6);
      const idleStretches = cpus.flatMap(({ idleStretches }) => idleStretches);
      expect(idleStretches.reduce((sum, idling) => sum + lengthOf(events, idling), 0)).toBeCloseTo(stats.wasted, 6);
      expect(imported(trace).arrows.filter(({ isBackward }) => isBackward)).toEqual([]);
      expect(Math.max(...rows(trace, 50).map((line) => stringWidth(line)))).toBeLessThanOrEqual(50);
      expect(chart(trace) + [...explain(trace)]).not.toMatch(/NaN|undefined/);
    }),
    { seed: 1, numRuns: 40 },
  );
});
