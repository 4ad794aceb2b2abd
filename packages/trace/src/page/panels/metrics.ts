import { lateness } from '../../analyse/jobs.js';
import { printable } from '../../analyse/printable.js';
import { AVERAGED, type MetricsTable } from '../../record/metrics.js';
import { brief, byId, element, showPage, table } from '../dom.js';
import type { Run } from '../run.js';
import type { View } from '../view.js';

export function showMetrics({ run, runs }: View): void {
  const threads = element('div', []);
  const means = runs.map(({ title, metrics }) => [
    title,
    ...metrics.means.map((mean) => (mean === null ? '-' : brief(mean))),
  ]);
  const scope = runs.some(({ log }) => log.dropped > 0) ? ', for the whole run' : '';
  byId('metrics-title').textContent = `Metrics in ticks${scope}`;
  const averaged = AVERAGED.map((key) => `mean ${labelOf(key, run)}`);
  byId('metrics').replaceChildren(table(['scheduler', ...averaged], means), threads);

  const { rows } = run.metrics;
  const columns = run.metrics.columns.map((key) => labelOf(key, run));
  const headings = [runs.length > 1 ? `under ${run.title}` : 'thread', 'nice', ...withShare(columns, run, 'share')];
  if (hasOwnDeadlines(run)) headings.push('missed');
  showPage(threads, rows.length, 0, (from, to) =>
    table(
      headings,
      rows.slice(from, to).map((row) => cellsOf(run, row)),
    ),
  );
}

/** Where there are deadlines, "response" means from a job's release to its finish. */
function labelOf(key: string, { jobs }: Run): string {
  if (key === 'worstResponse') return 'worst response';
  return key === 'response' && jobs.size > 0 ? 'to first run' : key;
}

/** The share of the CPU stands after the columns that every run has. */
function withShare(cells: readonly string[], { metrics }: Run, share: string): string[] {
  const place = metrics.columns.indexOf('blocked') + 1;
  return [...cells.slice(0, place), share, ...cells.slice(place)];
}

/** A program can give itself deadlines in its params, and then only the trace knows of them. */
const hasOwnDeadlines = ({ jobs, metrics }: Run): boolean => jobs.size > 0 && !metrics.columns.includes('missed');

function cellsOf(run: Run, [thread, ...values]: MetricsTable['rows'][number]): string[] {
  const { columns, cpuTime } = run.metrics;
  const id = typeof thread === 'number' ? thread : undefined;
  const share = cpuTime > 0 ? `${((100 * Number(values[columns.indexOf('cpu')])) / cpuTime).toFixed(1)}%` : '-';
  const names =
    id === undefined ? [printable(String(thread)), '-'] : [run.thread(id), String(run.log.threads[id]?.nice)];
  const cells = [
    ...names,
    ...withShare(
      values.map((value) => String(value ?? '-')),
      run,
      share,
    ),
  ];
  if (!hasOwnDeadlines(run)) return cells;
  const missed = run.jobs.get(id ?? 0)?.filter((job) => lateness(run.events, job) > 0);
  return [...cells, String(missed?.length ?? '-')];
}
