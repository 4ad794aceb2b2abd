import type { Thread } from '@pintos-ts/kernel-core';
import type { Evidence, Rule, WatchedRun } from '../../rules/rule.js';
import { askedNiceOf } from '../../rules/asked-nice.js';
import { Books, TICKS_PER_RECOMPUTATION } from './books.js';
import { middleOf } from './bounds.js';
import { loadAverage, recentCpu } from './figures.js';
import { priorityOf } from './ledger.js';
import { INHERITS, ORDERS, readingsOf, type Interpretation, type Option, type Round } from './readings.js';
import { onNice } from './remarks.js';

export const priorityFormulaBy = (only?: Interpretation): Rule => ({
  number: 10,
  multiCpu: false,
  name: 'Priority',
  statement:
    "A thread's priority is 63 - recent_cpu / 4 - 2 nice, kept within 0 to 63, and is worked out when it is created, when its nice changes, and for all threads on every fourth tick.",
  restsOn: [loadAverage, recentCpu],
  watch(run) {
    const books = new Books(run, readingsOf(INHERITS, ORDERS), only);
    /** The threads whose priority is due in this step, and why. */
    const due = new Map<Thread, string>();
    let running = { nice: 0, priority: 0 };

    function judge(): void {
      const misfit = books.misfitLoad() ?? books.misfitRecent();
      if (misfit) {
        const seen = 'The priorities so far fit only readings of the rules that load_avg and recent_cpu do not.';
        return run.fail({ threads: [...run.threads], seen, required: 'One reading throughout.' });
      }
      for (const thread of books.tick?.isFourth ? run.threads : due.keys()) {
        if (books.keep((ledger) => ledger.admitsPriority(thread, thread.priority))) continue;
        return run.fail(evidence(books, thread, due.get(thread) ?? 'This is a fourth tick'));
      }
      due.clear();
      running = { nice: run.kernel.running.nice, priority: run.kernel.running.priority };
    }

    const keeper = books.watcher(judge);
    return {
      ...keeper,
      created(thread, creator, options) {
        keeper.created(thread, creator, options);
        due.set(thread, 'It has just been created');
      },
      niceChanged(thread) {
        keeper.niceChanged(thread);
        // Setting the nice that it has is no change, so the priority may be left alone.
        const isIdle = askedNiceOf(thread) === running.nice && thread.priority === running.priority;
        if (!isIdle) due.set(thread, 'It has just set its nice');
      },
      ended: () => noteChoices(run, books),
    };
  },
});

export const priorityFormula = priorityFormulaBy();

function evidence(books: Books, thread: Thread, occasion: string): Evidence {
  const { first } = books;
  const { basis, nice } = first.accountOf(thread);
  const recent = middleOf(basis);
  const expected = priorityOf(recent, nice, (first.quarters[0] as Option<Round>).value);
  return {
    threads: [thread],
    seen: `${thread.name} ${books.stateOf(thread)}, and has priority ${thread.priority}.`,
    required: `${expected}. ${occasion}, its recent_cpu is ${recent.toFixed(2)} and its nice ${thread.nice === nice ? 'is' : 'should be'} ${nice}.${onNice(books, thread)}`,
  };
}

/** Remarks on each choice that the run has settled. */
function noteChoices(run: WatchedRun, { ledgers }: Books): void {
  const choices: Option<unknown>[][] = [
    ledgers.map(({ reading }) => reading.inherits),
    ledgers.map(({ reading }) => reading.countsSleepers),
    ledgers.map(({ reading }) => reading.order),
    ledgers.flatMap(({ figures }) => figures),
    ledgers.flatMap(({ quarters }) => quarters),
  ];
  if (!ledgers.some(({ hasUsualDigits }) => hasUsualDigits)) run.note('The arithmetic differs in its last digits.');
  for (const options of choices) {
    const note = options[0]?.note;
    if (note !== undefined && options.every((option) => option.note === note)) run.note(note);
  }
}

export const nothingElse: Rule = {
  number: 11,
  multiCpu: false,
  name: 'Nothing else sets it',
  statement:
    'Only the formula sets a priority, and only when it is due: the ticks in between, set-priority, a priority given at creation and donation all leave it alone.',
  watch(run) {
    /** The priority of each thread, unless it is due in this step. */
    const fixed = new Map<Thread, number>();
    const given = new Map<Thread, number>();

    function checkNew(thread: Thread, priority: number): void {
      const formula = priorityOf(run.recentCpu(thread) / 100, thread.nice, Math.round);
      if (thread.priority !== priority || !(Math.abs(formula - priority) > 1)) return;
      const seen = `${thread.name} has priority ${priority}, which was given at its creation.`;
      run.fail({ threads: [thread], seen, required: `The formula's priority, about ${formula}.` });
    }

    return {
      created: (thread, _creator, { priority }) => void (priority !== undefined && given.set(thread, priority)),
      niceChanged: (thread) => void fixed.delete(thread),
      ticked() {
        // At 100 Hz every second ends on a fourth tick. Where one does not, priorities may follow the decay at once.
        if (run.ticks % TICKS_PER_RECOMPUTATION === 0 || run.ticks % run.kernel.frequency === 0) fixed.clear();
      },
      settled() {
        for (const [thread, priority] of given) checkNew(thread, priority);
        given.clear();
        for (const thread of run.threads) {
          const before = fixed.get(thread);
          if (before === undefined) fixed.set(thread, thread.priority);
          if (before === undefined || before === thread.priority) continue;
          return run.fail({
            threads: [thread],
            seen: `${thread.name} went from priority ${before} to ${thread.priority}.`,
            required: `Still ${before}: no fourth tick has just come, and it has not set its nice.`,
          });
        }
      },
    };
  },
};
