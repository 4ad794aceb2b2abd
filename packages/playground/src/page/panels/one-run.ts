import type { Outcome } from '../../jobs/jobs.js';
import { element, note, table, type Child } from '../base/dom.js';
import { extrasOf, figure, LATENCIES, percent } from './figures.js';

const COLUMNS = ['arrival', 'finish', ...LATENCIES, 'cpu', 'blocked'] as const;

const rest = (shown: number, total: number): Child =>
  total > shown && note(`These are the first ${shown} of ${total}.`);

export function metrics(outcome: Outcome): Child[] {
  const { threads, summary, totals } = outcome;
  const rows = threads.map((thread) => [thread.name, ...COLUMNS.map((key) => figure(thread[key]))]);
  const means = ['mean', '', '', ...LATENCIES.map((name) => figure(summary[name])), '', ''];
  const counts = [
    `switches: ${summary.switches}`,
    `CPU use: ${percent(summary.utilization)}`,
    ...extrasOf([outcome]).map((key) => `${key}: ${figure(summary[key])}`),
  ];
  return [
    table(['thread', ...COLUMNS], [...rows, means.map((cell) => element('b', {}, cell))]),
    rest(threads.length, totals.threads),
    note(`Ended at tick ${summary.end}; ${counts.join('; ')}.`),
  ];
}

export function log({ log, totals }: Outcome): Child[] {
  if (log.length === 0) return [];
  const entries = table(
    ['thread', 'tick', 'text'],
    log.map(({ tick, thread, text }) => [thread, figure(tick), text]),
  );
  entries.classList.add('log');
  return [entries, rest(log.length, totals.log)];
}
