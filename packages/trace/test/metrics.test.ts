import { defineWorkload, readWorkload } from '@pintos-ts/workload';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { chart, findings, record, toHtml } from '../src/index.js';
import { imported, inTicks } from './perfetto.js';
import { build } from './support.js';

function tracedRun(workload, options = {}, traceOptions = {}) {
  let trace;
  const result = workload.run(build, { ...options, onBoot: (kernel) => (trace = record(kernel, traceOptions)) });
  return { result, trace };
}

/** The table that the page is given. */
function tableOf(trace) {
  const { logs, metrics } = JSON.parse(/id="data">([^<]*)/.exec(toHtml(trace))[1]);
  const [{ columns, rows, means }] = metrics;
  const threads = rows.map(([thread, ...cells]) => ({
    name: logs[0].threads[thread]?.name ?? thread,
    ...Object.fromEntries(columns.map((column, place) => [column, cells[place]])),
  }));
  return { threads, means };
}

test('the page counts the I/O that ends a job', () => {
  const { trace } = tracedRun(readWorkload('name,arrival,burst,io\na,0,2,10\nb,0,3,5'), { flags: ['-sched=fifo'] });
  expect(tableOf(trace)).toMatchObject({
    threads: [
      { name: 'a', finish: 12, blocked: 10 },
      { name: 'b', finish: 10, blocked: 5 },
    ],
    means: [11, 1, 1],
  });
});

test('a job is late if its last I/O is', () => {
  const threads = [{ name: 'a', period: 10, deadline: 4, steps: [{ run: 1 }, { io: 5 }] }];
  const { trace } = tracedRun(defineWorkload({ until: 20, threads }));
  expect(findings(trace).report).toContain('2 of 2 jobs. The first: a was due at tick 4, and finished 2 ticks late.');
  // The second deadline comes after the kernel's last tick, and so has no place on the chart.
  expect(chart(trace, { width: 30 }).split('\n')[2].match(/✗/g)).toHaveLength(1);
});

test('a full trace lists the threads that it has, with the figures of the whole run', () => {
  const workload = readWorkload('name,arrival,burst\na,0,900\nb,1,300\nc,999,4');
  const { trace, result } = tracedRun(workload, { flags: ['-sched=rr'] }, { maxEvents: 50 });
  const { turnaround, waiting, response } = result.summary;
  expect(tableOf(trace)).toEqual({ threads: result.threads.slice(0, 2), means: [turnaround, waiting, response] });
});

test('a run that is still going on has its figures so far', () => {
  const kernel = build.boot();
  const trace = record(kernel);
  kernel.start(({ cpu }) => cpu.compute(100));
  kernel.stepTo(30);
  expect(tableOf(trace).threads).toMatchObject([{ cpu: 30, finish: null }]);
});

const duration = fc.integer({ min: 1, max: 24 }).map((quarters) => quarters / 4);
const step = fc.oneof(
  { weight: 4, arbitrary: fc.record({ run: duration }) },
  { weight: 4, arbitrary: fc.record({ io: duration }) },
  { weight: 1, arbitrary: fc.constantFrom('yield', { sleep: 2 }, { down: 'gate' }) },
);
const thread = fc
  .record(
    {
      steps: fc.array(step, { minLength: 1, maxLength: 4 }),
      arrival: duration,
      period: fc.integer({ min: 4, max: 15 }),
    },
    { requiredKeys: ['steps'] },
  )
  .filter(({ period, steps }) => !period || steps.some(({ io }) => !io));
const workloads = fc.array(thread, { minLength: 1, maxLength: 5 }).map((threads) => {
  const named = threads.map((each, index) => ({ name: `t${index}`, ...each }));
  const until = named.some(({ period }) => period) ? 30 : undefined;
  return defineWorkload(JSON.parse(JSON.stringify({ until, semaphores: { gate: 2 }, threads: named })));
});
const settings = fc.record({
  flags: fc.constantFrom(...build.schedulers.map(({ name }) => [`-sched=${name}`])),
  cpus: fc.constantFrom(1, 2, 3),
  switchCost: fc.constantFrom(0, 0.25),
  timeLimit: fc.constantFrom(undefined, undefined, 0.1),
});

test('the page, Perfetto and the findings agree with the results, however a run ends', () => {
  const outcomes = new Set();
  const property = fc.property(workloads, settings, (workload, settings) => {
    const { trace, result } = tracedRun(workload, settings);
    const { summary } = result;
    outcomes.add(result.outcome);

    const { threads, means } = tableOf(trace);
    expect(means).toEqual([summary.turnaround, summary.waiting, summary.response]);
    expect(threads).toHaveLength(result.threads.length);
    const { slices } = imported(trace);
    for (const expected of result.threads) {
      const row = threads.find(({ name }) => name === expected.name);
      expect({ worstResponse: null, ...row, jobs: expected.jobs }).toMatchObject(expected);
      const timeSpent = (state) =>
        slices
          .filter(({ track, name }) => track === expected.name && name === state)
          .reduce((sum, { start, end }) => sum + inTicks(end - start), 0);
      expect([timeSpent('running'), timeSpent('ready')]).toEqual([expected.cpu, expected.waiting]);
    }

    expect(Number(/Missed deadlines: (\d+)/.exec(findings(trace).report)?.[1] ?? 0)).toBe(summary.missed ?? 0);
  });
  fc.assert(property, { seed: 1, numRuns: 200 });
  expect([...outcomes].sort()).toEqual(['deadlock', 'finished', 'timeout']);
});
