import type { Rule } from '../../rules/rule.js';
import { Books, type Misfit } from './books.js';
import { decayOf, middleOf, type Bounds } from './bounds.js';
import { INHERITS, ORDERS, readingsOf } from './readings.js';
import { INHERITANCE, onNice, onReadings } from './remarks.js';

// The two figures that a program can read.

const shown = (figure: number): string => (Number.isFinite(figure) ? (figure / 100).toFixed(2) : 'no number');
const about = (bounds: Bounds): string => middleOf(bounds).toFixed(3);

export const loadAverage: Rule = {
  number: 8,
  name: 'load_avg',
  statement:
    'Once a second, and only then, load_avg becomes (59/60) load_avg + (1/60) n, where n counts the running and ready threads but not idle.',
  watch(run) {
    const books = new Books(run, readingsOf(INHERITS.slice(0, 1), ORDERS.slice(0, 1)));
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
      const isNear = Math.abs(figure / 100 - middleOf(load)) < 0.01 + second.waking / 60;
      run.fail({
        threads: [...run.threads].filter(({ status }) => status !== 'blocked'),
        seen,
        required: `About ${about(load)}, with n = ${count}.${onReadings(books, isNear)}`,
      });
    });
  },
};

export const recentCpu: Rule = {
  number: 9,
  name: 'recent_cpu',
  statement:
    'recent_cpu goes up by 1 with each tick that a thread runs, becomes (2 load_avg) / (2 load_avg + 1) recent_cpu + nice once a second for every thread, and never changes otherwise.',
  restsOn: [loadAverage],
  watch(run) {
    // When priorities are recomputed makes no difference here.
    const books = new Books(run, readingsOf(INHERITS, ORDERS.slice(0, 2)));
    return books.watcher(() => {
      books.misfitLoad();
      const misfit = books.misfitRecent();
      if (!misfit) return;
      const { thread, figure, before } = misfit;
      const earlier = before === undefined ? 'It is new.' : `Before, it read ${shown(before)}.`;
      run.fail({
        threads: [thread],
        seen: `${thread.name} ${books.stateOf(thread)}, and its recent_cpu reads ${shown(figure)}. ${earlier}`,
        required: requiredRecent(books, misfit),
      });
    });
  },
};

function requiredRecent(books: Books, { thread, figure, before }: Misfit): string {
  const { first, tick } = books;
  const { recent, nice } = first.accountOf(thread);
  if (before === undefined) {
    const source = first.reading.inherits.value ? "takes its creator's" : 'starts afresh';
    return `About ${about(recent)}: a new thread ${source}.${INHERITANCE}`;
  }
  const ran = tick?.running === thread;
  const remark = onReadings(books, Math.abs(figure / 100 - middleOf(recent)) < 0.015);
  if (tick?.second) {
    const terms = `load_avg ${about(first.load)} gives a decay of ${about(decayOf(first.load))}, and nice ${thread.nice === nice ? 'is' : 'should be'} ${nice}`;
    return `About ${about(recent)}: a second has ended, ${terms}.${ran ? ' It also ran in this tick.' : ''}${onNice(books, thread)}${remark}`;
  }
  if (ran) return `About ${about(recent)}: it was running at this tick.${remark}`;
  return `Still ${shown(before)}: no tick was charged to it, and no second has just ended.`;
}
