import { expect, test } from 'vitest';
import { chart, findings } from '../src/index.js';
import { imported, inTicks } from './perfetto.js';
import { traced } from './support.js';

/** One thread, with a job of each of these lengths. */
const periodic = (lengths, period, deadline = period) =>
  function* ({ thread, timer, cpu }) {
    for (const [index, length] of lengths.entries()) {
      thread.setParams({ release: index * period, due: index * period + deadline });
      yield* timer.sleepUntil(index * period);
      yield* cpu.compute(length);
    }
  };
const report = (program) => findings(traced(program)).report;

test('the chart marks releases, deadlines and misses below a thread', () => {
  expect(chart(traced(periodic([2, 9, 1, 2], 6, 4)), { width: 40 }).split('\n', 3)).toEqual([
    'tick  CPU |0        |10',
    'main 100% ██zzzz██████████zz██',
    '          ↑   ↓ ↑   ✗-↑-- ↓ ↑',
  ]);
  expect(report(periodic([2, 9, 1, 2], 6, 4))).toContain(
    'Missed deadlines: 1 of 4 jobs. The first: main was due at tick 10, and finished 5 ticks late.',
  );
});

test('Perfetto has the jobs on a track of their own', () => {
  const { slices, instants } = imported(traced(periodic([2, 9, 1], 6, 4)));
  const own = ({ track }) => track === 'main: jobs';
  expect(slices.filter(own).map(({ name, start, end }) => [name, inTicks(start), inTicks(end)])).toEqual([
    ['job 1', 0, 2],
    ['job 2, late', 6, 15],
    ['job 3', 15, 16],
  ]);
  expect(instants.filter(own).map(({ name, start }) => `${name} ${inTicks(start)}`)).toEqual([
    'release 0',
    'deadline 4',
    'release 6',
    'missed deadline 10',
    'release 12',
    'deadline 16',
  ]);
});

test('a job that finishes on its deadline meets it, whatever the arithmetic left behind', () => {
  expect(report(periodic(Array(30).fill(0.7), 0.7))).toContain('No deadline was missed, in 30 jobs.');
});

test('a job lasts until its release changes', () => {
  function* main({ thread, cpu }) {
    for (const params of [{ release: 0, due: 1 }, { due: 5 }, { colour: 'red' }, { release: 'none' }]) {
      thread.setParams(params);
      yield* cpu.compute(2);
    }
  }
  expect(report(main)).toContain('1 of 1 job. The first: main was due at tick 5, and finished 1 tick late.');
});

test('when the run ends, an unfinished job is missed only if it is overdue', () => {
  function* main({ thread, timer }) {
    for (const [release, due] of [
      [0, 3],
      [0, 8],
      [7, 9],
    ]) {
      yield* thread.create(`due ${due}`, () => timer.sleep(99), { params: { release, due } });
    }
    yield* timer.sleep(5);
  }
  expect(report(main)).toContain('1 of 2 jobs. The first: due 3 was due at tick 3, and had not finished by tick 5.');
});
