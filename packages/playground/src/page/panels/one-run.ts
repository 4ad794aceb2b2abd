import { threadTable, totalsOf } from '@pintos-ts/workbench/measures';
import type { Outcome } from '../../jobs/jobs.js';
import { element, note, table, type Child } from '../base/dom.js';

const rest = (shown: number, total: number): Child =>
  total > shown && note(`These are the first ${shown} of ${total}.`);

export function metrics(outcome: Outcome): Child[] {
  const { heading, rows, means } = threadTable(outcome);
  return [
    table(heading, [...rows, ['mean', ...means].map((cell) => element('b', {}, cell))]),
    rest(rows.length, outcome.totals.threads),
    note(totalsOf(outcome.summary).join(' ')),
  ];
}

export function log({ log, totals }: Outcome): Child[] {
  if (log.length === 0) return [];
  const entries = table(
    ['thread', 'tick', 'text'],
    log.map(({ tick, thread, text }) => [thread, `${tick}`, text]),
  );
  entries.classList.add('log');
  return [entries, rest(log.length, totals.log)];
}
