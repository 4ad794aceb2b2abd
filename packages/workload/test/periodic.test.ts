import { defineKernel, defineScheduler, Queue } from '@pintos-ts/kernel-core';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { defineWorkload, readWorkload } from '../src/index.js';
import { tenths } from './arbitrary.js';
import { build, run, seededSchedulers, stretches } from './support.js';

const FIFO = ['-sched=fifo'];
const task = (name, ticks, rest) => ({ name, steps: [{ run: ticks }], ...rest });
const jobsOf = ({ jobs }) => jobs.map(({ release, deadline, finish }) => `${release}/${deadline}/${finish}`).join(' ');

test('jobs are released for one common multiple after the last arrival, without drift', () => {
  const { threads, summary } = run(
    { threads: [task('a', 0.05, { period: 0.2 }), task('b', 0.05, { period: 0.3, arrival: 0.1 })] },
    FIFO,
  );
  expect(threads.map(jobsOf)).toEqual([
    '0/0.2/0.05 0.2/0.4/0.25 0.4/0.6/0.5 0.6/0.8/0.65',
    '0.1/0.4/0.15 0.4/0.7/0.45',
  ]);
  expect(threads[0]).toMatchObject({ finish: 0.65, cpu: 0.2, waiting: 0.05, blocked: 0.4, missed: 0 });
  expect(summary.missed).toBe(0);
});

test.each(['-sched=edf', '-sched=hrrn', '-sched=srtf'])(
  'under %s, jobs that begin very late measure the same',
  (flag) => {
    const figuresFrom = (arrival) => {
      const threads = [
        task('a', 0.9, { period: 10, arrival }),
        task('b', 1.35, { period: 15, arrival: arrival + 0.1 }),
      ];
      const result = run({ threads, until: arrival + 3000 }, [flag]);
      return result.threads.map(({ turnaround, response, cpu, waiting, blocked }) => [
        turnaround,
        response,
        cpu,
        waiting,
        blocked,
      ]);
    };
    expect(figuresFrom(12_000_000)).toEqual(figuresFrom(0));
  },
);

test('a late job is finished, and the next keeps its own times and queues anew', () => {
  const result = run({ until: 6, threads: [task('a', 3, { period: 2, deadline: 3 }), task('b', 1)] }, FIFO);
  expect(stretches(result)).toBe('a 0-3, b 3-4, a 4-10');
  expect([jobsOf(result.threads[0]), result.summary.missed]).toEqual(['0/3/3 2/5/7 4/7/10', 2]);
  expect(result.threads[1]).not.toHaveProperty('jobs');
});

test('a deadline alone makes one job, and a thread that arrives at until has none', () => {
  const { threads } = run({
    until: 5,
    threads: [task('a', 3, { arrival: 9, deadline: 2 }), task('b', 1, { arrival: 5, period: 1 })],
  });
  expect(threads).toMatchObject([
    { jobs: [{ release: 9, deadline: 11, finish: 12 }], missed: 1 },
    { jobs: [], missed: 0, cpu: 0 },
  ]);
});

test('a job that ends as another is released has finished, and the scheduler is told of each job', () => {
  const told = [];
  const earliestDue = defineScheduler({
    name: 'due',
    create() {
      const ready = new Queue();
      return {
        enqueue(thread) {
          if (thread.name === 'fast') told.push(thread.params);
          ready.push(thread, thread.params.due);
        },
        pick: () => ready.pop(),
        slice: () => Infinity,
        shouldPreempt: (running) => ready.peek().params.due < running.params.due,
      };
    },
  });
  const threads = [task('slow', 3, { period: 10 }), task('fast', 1, { period: 4, deadline: 2 })];
  const result = defineWorkload({ until: 5, threads }).run(defineKernel({ schedulers: [earliestDue] }));
  expect(result.threads.map(jobsOf)).toEqual(['0/10/4', '0/2/1 4/6/5']);
  expect(told).toEqual([
    { burst: 1, period: 4, deadline: 2, release: 0, due: 2 },
    { burst: 1, period: 4, deadline: 2, release: 4, due: 6, burstStart: 1 },
  ]);
});

test('I/O at either end of a job is part of it, and needs no CPU', () => {
  const threads = [{ name: 'a', period: 5, steps: [{ io: 1 }, { run: 1 }, { io: 4 }] }];
  const result = run({ until: 10, threads });
  expect([stretches(result), jobsOf(result.threads[0])]).toEqual(['a 1-2, a 7-8', '0/5/6 5/10/12']);
});

test('a run that is cut short counts what is overdue, however few jobs are kept', () => {
  const data = { until: 1e8, threads: [task('a', 4.5, { period: 2, deadline: 30 })] };
  const all = run(data, FIFO, { timeLimit: 1 });
  const { jobs, missed } = all.threads[0];
  expect([jobs.length, jobs.filter(({ finish }) => finish !== null).length]).toEqual([51, 22]);
  expect(missed).toBe(jobs.filter(({ finish, deadline }) => (finish ?? 100) > deadline).length);
  const few = run(data, FIFO, { timeLimit: 1, maxEntries: 3 });
  expect([few.threads[0].jobs, few.omitted.jobs, few.summary.missed]).toEqual([jobs.slice(0, 3), 48, missed]);
});

test.each(seededSchedulers)('under %s, jobs and metrics agree on any machine', (scheduler, seed) => {
  const step = fc.oneof(fc.record({ run: tenths(30) }), fc.record({ io: tenths(20) }));
  const thread = fc.record({
    arrival: tenths(50),
    period: tenths(70).map((ticks) => ticks + 1),
    deadline: tenths(90),
    steps: fc.tuple(step, step).map(([first, last]) => [first, { run: 0.5 }, last]),
  });
  return fc.assert(
    fc.property(fc.array(thread, { minLength: 1, maxLength: 4 }), fc.integer({ min: 1, max: 3 }), (all, cpus) => {
      const data = { until: 20, threads: all.map((each, i) => ({ name: `t${i}`, ...each })) };
      run(data, [`-sched=${scheduler}`], { cpus }).threads.forEach(({ jobs, missed, ...metrics }, i) => {
        const length = all[i].steps.reduce((sum, { run, io }) => sum + (run ?? io), 0);
        expect(metrics.cpu + metrics.waiting + metrics.blocked).toBeCloseTo(metrics.turnaround, 9);
        expect([jobs.at(-1).release < 20, jobs.at(-1).release + all[i].period > 19.99]).toEqual([true, true]);
        expect(
          jobs.filter(({ release, finish }, k) => finish + 1e-9 < Math.max(release, jobs[k - 1]?.finish ?? 0) + length),
        ).toEqual([]);
        expect([jobs.at(-1).finish, jobs.filter(({ finish, deadline }) => finish > deadline).length]).toEqual([
          metrics.finish,
          missed,
        ]);
      });
    }),
    { seed, numRuns: 15 },
  );
});

test.each([
  ['task,wcet,period\na,1,4\nb,1,8', '0/4/1 4/8/5', '"period" = period'],
  ['task phase WCET Period Relative Deadline\na 1 1 4 2\nb 9 1 - -', '1/3/2 5/7/6 9/11/11', '= relative deadline'],
  ['job,arrival,burst,Deadline (absolute)\na,2,1,7', '2/7/3', '= absolute deadline'],
])('the table %j', (text, jobs, note) => {
  const workload = readWorkload(text);
  const result = workload.run(build, { flags: FIFO });
  expect([jobsOf(result.threads[0]), workload.notes.join()]).toEqual([jobs, expect.stringContaining(note)]);
  expect(defineWorkload(workload.data()).run(build, { flags: FIFO })).toEqual(result);
});

test.each([
  ['C,T\n0.1,1\n0.2,1', 0.3],
  [`C,T\n${'1,7\n'.repeat(7)}`, 1],
  ['C,T,D\n1,4,\n9,,20', 0.25],
  ['C,D\n1,4', undefined],
])('the demand of %j is %s', (text, demand) => expect(readWorkload(text).run(build).summary.demand).toBe(demand));

test('the worst response is over all jobs, however few are kept', () => {
  const tasks = readWorkload('name,arrival,C,T\nhi,4,2,8\nlo,0,3,4', { until: 8 });
  const { threads, summary } = tasks.run(build, { flags: ['-sched=fifo'], maxEntries: 0 });
  expect([...threads, summary].map(({ worstResponse }) => worstResponse)).toEqual([2, 5, 5]);
});

test('a deadline column with any text in it is only a param', () => {
  const workload = readWorkload(`burst,deadline\n${'1,5\n'.repeat(99)}1,Friday`);
  expect(workload.run(build).summary).not.toHaveProperty('missed');
  expect(workload.data().threads[0].params).toEqual({ deadline: 5 });
});

test.each(['burst,period\n1,7\n1,999999937', 'until: 99\nthreads: [{ name: a, period: 7, steps: [] }]'])(
  'until can be given for %j',
  (text) => {
    expect(readWorkload(text, { until: 15 }).run(build).threads[0].jobs).toHaveLength(3);
  },
);

test('a lock has the params that the file gives it', () => {
  const params = [];
  const onBoot = (kernel) => kernel.on('acquire', ({ lock }) => params.push(lock.params));
  const text =
    'locks: { 01: { ceiling: 50, wait: 2.0 } }\nthreads: [{ name: a, steps: [{ acquire: 01 }, { acquire: b }] }]';
  readWorkload(text).run(build, { onBoot });
  expect(params).toEqual([{ ceiling: 50, wait: 2 }, {}]);
});

const threads = (...all) => `threads: [${all.map((keys, i) => `{ name: t${i}, steps: [{ run: 1 }], ${keys} }`)}]`;

test.each([
  [threads('period: 0'), 'threads[0].period: expected a period from 0.000000001'],
  [threads('deadline: -1'), 'threads[0].deadline: expected a number of ticks from 0'],
  [threads('period: 99991', 'period: 99989'), 'give an earlier end with "until"'],
  [threads('period: 0.001', 'period: 9999991'), 'give an earlier end with "until"'],
  [`until: 1e9\n${threads('period: 0.5')}`, 'at most 1,000,000,000 steps'],
  ['until: 2e6\nthreads: [{ name: a, period: 1, steps: [{ create: { name: b, steps: [] } }] }]', '1,000,000 threads'],
  ['threads: [{ name: a, period: 5, steps: [{ io: 1 }] }]', 'expected a step other than io'],
  ['burst,period\n1,0', 'line 2, column "period": expected a period'],
  ['burst,deadline\n1,-2', 'line 2, column "deadline": expected a number of ticks'],
  ['arrival,burst,abs deadline\n5,1,4', 'no earlier than the arrival'],
  ['burst,period\n1,99991\n1,99989', '--until'],
  ['burst,period\n1,0.001\n1,9999991', '--until'],
  [
    'locks: { buss: {} }\nthreads: [{ name: a, steps: [{ acquire: bus }] }]',
    'locks.buss: no step uses this lock. Did you mean "bus"?',
  ],
  ['locks: { bus: 50 }\nthreads: [{ name: a, steps: [{ acquire: bus }] }]', 'such as { ceiling: 50 }'],
])('%j is refused', (text, message) => {
  expect(() => readWorkload(text)).toThrow(
    expect.objectContaining({ name: 'WorkloadError', message: expect.stringContaining(message) }),
  );
});
