import { defineKernel, defineScheduler } from '@pintos-ts/kernel-core';
import { tests } from '@pintos-ts/pintos-tests';
import { defineWorkload } from '@pintos-ts/workload';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { History } from '../src/analyse/history.js';
import { cpuTimeOf } from '../src/analyse/lane.js';
import { chart, explain, findings, record, toHtml, toPerfetto } from '../src/index.js';
import { logOf } from '../src/record/record.js';
import { imported } from './perfetto.js';
import { build, inversion, locked, traced } from './support.js';

const step = fc.oneof(
  fc.record({ run: fc.integer({ min: 1, max: 40 }).map((quarters) => quarters / 4) }),
  fc.record({ sleep: fc.integer({ min: 1, max: 9 }) }),
  fc.constant('yield'),
);
const block = fc.oneof(
  step.map((one) => [one]),
  step.map((one) => locked('b', one)),
  step.map((one) => locked('a', ...locked('b', one))),
);
const workloads = fc
  .array(fc.record({ arrival: fc.nat(12), priority: fc.nat(5), steps: fc.array(block, { maxLength: 4 }) }), {
    minLength: 1,
  })
  .map((threads) =>
    defineWorkload({ threads: threads.map((t, i) => ({ ...t, name: `t${i}`, steps: t.steps.flat() })) }),
  );

test.each(build.schedulers.map(({ name }) => name))(
  'under %s, tracing changes nothing and agrees with the metrics',
  (name) => {
    const flags = [`-sched=${name}`];
    fc.assert(
      fc.property(workloads, (workload) => {
        let trace;
        const result = workload.run(build, { flags, onBoot: (kernel) => (trace = record(kernel)) });
        expect(result).toEqual(workload.run(build, { flags }));
        const history = new History(logOf(trace));
        expect(history.lanes).toHaveLength(result.threads.length);
        for (const lane of history.lanes) {
          const { cpu } = result.threads.find((thread) => thread.name === history.thread(lane.id));
          expect(cpuTimeOf(history.events, lane)).toBe(cpu);
        }
        if (name === 'priority') expect(history.inversions).toEqual([]);
        expect(imported(trace).arrows.filter(({ isBackward }) => isBackward)).toEqual([]);
      }),
      { seed: 1, numRuns: 40 },
    );
  },
);

test.each(tests)('$name prints the same when traced', ({ main, flags }) => {
  const kernel = build.boot(flags);
  record(kernel);
  expect(kernel.run(main).output).toBe(build.boot(flags).run(main).output);
});

test('a full trace says so wherever it is shown, whichever event it ends at', () => {
  const whole = logOf(traced(inversion, ['-mlfqs'])).events.length / 5;
  for (let maxEvents = 1; maxEvents < whole; maxEvents++) {
    const trace = traced(inversion, ['-mlfqs'], { maxEvents });
    expect(logOf(trace).events.length / 5).toBeLessThanOrEqual(maxEvents);
    expect(logOf(trace).events.length / 5 + trace.dropped).toBe(whole);
    for (const text of [chart(trace), [...explain(trace)].at(-1), findings(trace).report, toPerfetto(trace)]) {
      expect(text).toContain(`lacks ${trace.dropped} later event`);
    }
  }
});

test('text counts toward the bound', () => {
  function* main({ print }) {
    for (let line = 0; line < 100; line++) print('x'.repeat(10_000));
  }
  expect(toHtml(traced(main, [], { maxEvents: 1000 })).match(/x{10000}/g)).toHaveLength(3);
});

test('a run can be shown while it is paused', () => {
  const kernel = build.boot();
  const trace = record(kernel);
  kernel.start(defineWorkload(inversion).program);
  kernel.stepTo(8);
  expect(findings(trace).longestWait).toEqual({ thread: 'medium', start: 6, duration: 2 });
  expect(() => record(kernel)).toThrow('before the run starts');
});

test('a plugin may set a priority and plot before its thread is first queued', () => {
  const eager = defineScheduler({
    name: 'eager',
    create(host) {
      const ready = [];
      return {
        threadCreated: (thread) => [1, NaN].forEach((value) => host.plot('weight', value, thread)),
        enqueue: (thread) => (host.setPriority(thread, 7), ready.push(thread)),
        pick: () => ready.shift(),
      };
    },
  });
  const kernel = defineKernel({ schedulers: [eager] }).boot();
  const trace = record(kernel);
  kernel.run(function* () {});
  const counters = JSON.parse(toPerfetto(trace)).traceEvents.filter(({ ph }) => ph === 'C');
  expect(counters.map(({ name, args }) => `${name} ${args.value}`)).toEqual([
    'weight: main 1',
    'priority: main 31',
    'priority: main 7',
  ]);
});

test('bad arguments are refused by name', () => {
  expect(() => record(build.boot(), { maxEvents: 0 })).toThrow('maxEvents must be a positive integer');
  expect(() => chart([])).toThrow('at least one trace');
  expect(() => chart(build.boot())).toThrow('expected a trace');
});
