import { comparisonOf, onJobs, type Column } from '@pintos-ts/workbench/measures';
import type { Outcome } from '../../jobs/jobs.js';
import { element, note, table, type Child } from '../base/dom.js';

/** More would be too wide for the panel, so the times then have a table to themselves. */
const MOST_COLUMNS = 8;
const TIME_COLUMNS = 6;

export function comparison(outcomes: readonly Outcome[]): Child[] {
  const columns = comparisonOf(outcomes);
  const parts =
    columns.length > MOST_COLUMNS ? [columns.slice(0, TIME_COLUMNS), columns.slice(TIME_COLUMNS)] : [columns];
  return [
    ...parts.map((part) => tableOf(outcomes, part)),
    note(
      ['Where they differ, the best is marked. Times are in ticks.', ...onJobs((outcomes[0] as Outcome).summary)].join(
        ' ',
      ),
    ),
  ];
}

function tableOf(outcomes: readonly Outcome[], columns: readonly Column[]): HTMLElement {
  const shown = columns.map(({ cells }) => {
    const differ = cells.some(({ isBest }) => !isBest);
    return cells.map(({ text, isBest }) => (isBest && differ ? element('mark', {}, text) : text));
  });
  const made = table(
    ['', ...columns.map(({ heading }) => heading[1])],
    outcomes.map(({ scheduler }, row) => [scheduler, ...shown.map((column) => column[row])]),
  );
  // A mean and the worst beside it share their upper heading.
  const upper = columns.flatMap(({ heading: [above, below] }) =>
    below === 'worst' ? [] : element('th', { colSpan: below === 'mean' ? 2 : 1 }, above),
  );
  made.querySelector('table')?.prepend(element('tr', {}, element('th', { colSpan: 1 }), ...upper));
  return made;
}
