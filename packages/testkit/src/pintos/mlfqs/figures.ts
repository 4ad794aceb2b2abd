import type { Thread } from '@pintos-ts/kernel-core';
import type { Rule, WatchedRun } from '../../rules/rule.js';
import { Books, type Misfit } from './books.js';
import { decayOf, middleOf, type Bounds } from './bounds.js';
import { INHERITS, ORDERS, readingsOf, type Interpretation } from './readings.js';
import { INHERITANCE, onNice, onOverflow } from './remarks.js';

// The two figures that a program can read.

const shown = (figure: number): string => (Number.isFinite(figure) ? (figure / 100).toFixed(2) : 'no number');
const about = (bounds: Bounds): string => middleOf(bounds).toFixed(3);

export const loadAverageBy = (only?: Interpretation): Rule => ({
  number: 8,
  multiCpu: false,
  name: 'load_avg',
  statement:
    'Once a second, and only then, load_avg becomes (59/60) load_avg + (1/60) n, where n counts the running and ready threads but not idle.',
  watch(run) {
    const books = new Books(run, readingsOf(INHERITS.slice(0, 1), ORDERS.slice(0, 1)), only);
    return books.watcher(() => {
      const misfit = books.misfitLoad();
      if (!misfit) return;
      const { figure, before = 0 } = misfit;
      const { load, reading } = books.first;
      const seen = `load_avg reads ${shown(figure)}. Before, it read ${shown(before)}.`;
      const second = books.tick?.second;
      if (!second)
        return run.fail({ threads: [], seen, required: `Still ${shown(before)}: no second has just ended.` });
      const count = second.runnable + (reading.countsSleepers.value ? second.waking : 0);
      run.fail({
        threads: [...run.threads].filter(({ status }) => status !== 'blocked'),
        seen,
        required: `About ${about(load)}, with n = ${count}.`,
      });
    });
  },
});

export const loadAverage = loadAverageBy();

export const recentCpuBy = (only?: Interpretation): Rule => ({
  number: 9,
  multiCpu: false,
  name: 'recent_cpu',
  statement:
    'recent_cpu goes up by 1 with each tick that a thread runs, becomes (2 load_avg) / (2 load_avg + 1) recent_cpu + nice once a second for every thread, and never changes otherwise.',
  restsOn: [loadAverage],
  watch(run) {
    // When priorities are recomputed makes no difference here.
    const books = new Books(run, readingsOf(INHERITS, ORDERS.slice(0, 2)), only);
    return books.watcher(() => {
      books.misfitLoad();
      const misfit = books.misfitRecent();
      if (!misfit) return;
      const { thread, figure, before } = misfit;
      const earlier = before === undefined ? 'It is new.' : `Before, it read ${shown(before)}.`;
      run.fail({
        threads: [thread],
        seen: `${thread.name} ${books.stateOf(thread)}, and its recent_cpu reads ${shown(figure)}. ${earlier}`,
        required: requiredRecent(books, misfit) + onOverflow(figure, books.first.accountOf(thread).recent),
      });
    });
  },
});

export const recentCpu = recentCpuBy();

function requiredRecent(books: Books, { thread, before }: Misfit): string {
  const { first, tick } = books;
  const { recent, nice } = first.accountOf(thread);
  if (before === undefined) {
    const source = first.reading.inherits.value ? "takes its creator's" : 'starts afresh';
    return `About ${about(recent)}: a new thread ${source}.${INHERITANCE}`;
  }
  const ran = tick?.running === thread;
  if (tick?.second) {
    const terms = `load_avg ${about(first.load)} gives a decay of ${about(decayOf(first.load))}, and nice ${thread.nice === nice ? 'is' : 'should be'} ${nice}`;
    return `About ${about(recent)}: a second has ended, ${terms}.${ran ? ' It also ran in this tick.' : ''}${onNice(books, thread)}`;
  }
  if (ran) return `About ${about(recent)}: it was running at this tick.`;
  return `Still ${shown(before)}: no tick was charged to it, and no second has just ended.`;
}

/** The judge reads both figures after every step, so a method that changes them goes wrong sooner here than in a test. */
export const steadyFigures: readonly Rule[] = [
  { ...loadAverage, watch: (run) => ({ settled: () => readTwice(run, undefined) }) },
  { ...recentCpu, watch: (run) => ({ settled: () => run.threads.forEach((thread) => readTwice(run, thread)) }) },
];

function readTwice(run: WatchedRun, thread: Thread | undefined): void {
  const read = (): number => Math.round(thread ? run.recentCpu(thread) : run.loadAvg());
  const [first, second] = [read(), read()];
  if (first === second || Number.isNaN(first - second)) return;
  const [figure, method] = thread ? [`The recent_cpu of ${thread.name}`, 'recentCpu'] : ['load_avg', 'loadAvg'];
  run.fail({
    threads: thread ? [thread] : [],
    seen: `${figure} changes merely because it is read: twice in a row, it reads ${shown(first)} and then ${shown(second)}.`,
    required: `The same both times: ${method}() reports the figure, and changes nothing. The judge calls it after every step.`,
  });
}
