import type { Outcome } from '../../jobs/jobs.js';
import { element, note, table, type Child } from '../base/dom.js';
import { extrasOf, figure, LATENCIES, percent } from './figures.js';

interface Measure {
  readonly heading: string;
  readonly of: (summary: Outcome['summary']) => number | null;
  readonly best?: typeof Math.max;
  readonly format?: typeof percent;
}

const TIMES = LATENCIES.flatMap((name): Measure[] => [
  { heading: 'mean', of: (summary) => summary[name] },
  { heading: 'worst', of: ({ worst }) => worst[name] },
]);

const COUNTS: readonly Measure[] = [
  { heading: 'switches', of: ({ switches }) => switches },
  { heading: 'CPU', of: ({ utilization }) => utilization, best: Math.max, format: percent },
];

export function comparison(outcomes: readonly Outcome[]): Child[] {
  const extras = extrasOf(outcomes).map((key): Measure => ({ heading: key, of: (summary) => summary[key] ?? null }));
  // With the extras, one table would be too wide for the panel.
  const times = tableOf(outcomes, extras.length > 0 ? TIMES : [...TIMES, ...COUNTS]);
  const pairs = LATENCIES.map((name) => element('th', { colSpan: 2 }, name));
  times.querySelector('table')?.prepend(element('tr', {}, element('th', { colSpan: 1 }), ...pairs));
  return [
    times,
    extras.length > 0 && tableOf(outcomes, [...extras, ...COUNTS]),
    note('Where they differ, the best is marked. Times are in ticks.'),
  ];
}

function tableOf(outcomes: readonly Outcome[], measures: readonly Measure[]): HTMLElement {
  // A run that did not finish has figures for only part of the work, so it cannot win.
  const finished = outcomes.filter(({ outcome }) => outcome === 'finished');
  const columns = measures.map(({ of, best = Math.min, format = figure }) => {
    const record = best(...finished.flatMap(({ summary }) => of(summary) ?? []));
    const winners = finished.filter(({ summary }) => of(summary) === record);
    return outcomes.map((each) => {
      const text = format(of(each.summary));
      return winners.includes(each) && winners.length < outcomes.length ? element('mark', {}, text) : text;
    });
  });
  return table(
    ['', ...measures.map(({ heading }) => heading)],
    outcomes.map(({ scheduler }, row) => [scheduler, ...columns.map((column) => column[row])]),
  );
}
