import { expect, test } from 'vitest';
import { measureProgram } from '../src/index.js';
import { build, run, stretches } from './support.js';

const FIFO = ['-sched=fifo'];
const hog = { name: 'hog', steps: [{ run: 20 }] };
const loop = (repeat, ...steps) => ({ repeat, steps });

test('I/O blocks for its exact time, and devices never queue', () => {
  const result = run({ threads: [{ name: 't', count: 2, steps: [{ run: 0.5 }, { io: 2.25 }, { run: 0.5 }] }] }, FIFO);
  expect(stretches(result)).toBe('t-1 0-0.5, t-2 0.5-1, t-1 2.75-3.25, t-2 3.25-3.75');
});

test.each([
  ['last', [{ run: 2 }, { io: 1 }], { finish: 3, blocked: 1, waiting: 0 }],
  ['last, twice', [{ run: 2 }, { io: 1 }, loop(1e8, { io: 1 })], { finish: 1e8 + 3, waiting: 0 }],
  ['last in a loop', [loop(2, { run: 1 }, { io: 3 }), loop(0, { run: 1 })], { finish: 25, blocked: 6, waiting: 17 }],
  ['first', [{ io: 6 }, { run: 2 }], { finish: 22, blocked: 6, waiting: 14, response: 20 }],
  ['first in a loop', [loop(2, { io: 6 }, { run: 1 })], { finish: 28, blocked: 12, waiting: 14 }],
  ['all there is', [{ io: 30 }], { finish: 30, blocked: 30, waiting: 0, response: null }],
  ['of no length', [{ run: 1 }, { io: 0 }, { run: 1 }], { finish: 2, blocked: 0 }],
])('I/O that is %s needs no CPU', (_, steps, expected) => {
  const { threads, summary } = run({ threads: [{ name: 'a', steps }, hog] }, FIFO);
  expect(threads[0]).toMatchObject(expected);
  expect(summary.end).toBe(Math.max(...threads.map(({ finish }) => finish)));
});

test.each([3, 2.5])('at %d, an arrival queues before returns from I/O', (time) => {
  const threads = [
    { name: 'middle', steps: [{ run: 1 }, { io: time - 1 }, { run: 1 }] },
    { name: 'first', steps: [{ io: time }, { run: 1 }] },
    { name: 'new', arrival: time, steps: [{ run: 1 }] },
  ];
  expect(run({ threads }, FIFO).timeline.map(({ thread }) => thread)).toEqual(['middle', 'new', 'first', 'middle']);
});

test.each([
  [{}, ['3@0', '6@3', '5@9']],
  [{ burst: 7 }, ['7@0', '7@3', '7@9']],
])('with the params %j, the scheduler is told each burst and where it starts', (params, expected) => {
  const told = [];
  const note = ({ thread }) => told.push(`${thread.params.burst}@${thread.params.burstStart ?? 0}`);
  const steps = [{ run: 1 }, loop(2, { run: 2 }, { io: 1 }, loop(4, { run: 1 })), { run: 1 }];
  run({ threads: [{ name: 'a', params, steps }] }, [], {
    onBoot: (kernel) => kernel.on('create', note).on('wake', note),
  });
  expect(told).toEqual(expected);
});

test('a run that is stopped counts only the I/O so far', () => {
  const threads = [
    { name: 'last', steps: [{ run: 1 }, { io: 500 }] },
    { name: 'first', arrival: 10, steps: [{ io: 500 }, { run: 1 }] },
  ];
  const result = run({ threads }, FIFO, { timeLimit: 1 });
  expect([result.outcome, result.summary.end]).toEqual(['timeout', 100]);
  expect(result.threads).toMatchObject([
    { finish: null, blocked: 99 },
    { finish: null, blocked: 90 },
  ]);
});

test('a thread program is measured like a workload', () => {
  const result = measureProgram(function* ({ thread, cpu, print }) {
    yield* cpu.compute(1);
    yield* thread.create('worker', () => cpu.compute(2), { priority: 40 });
    print('done');
  }, build);
  expect(result.threads).toMatchObject([
    { name: 'main', arrival: 0, finish: 3, cpu: 1, waiting: 2, response: 0 },
    { name: 'worker', arrival: 1, finish: 3, cpu: 2, waiting: 0 },
  ]);
  expect(result.log).toEqual([{ tick: 3, thread: 'main', text: 'done', priority: 31 }]);
});
