import { lateness } from '../../analyse/jobs.js';
import type { Metrics } from '../../analyse/lane.js';
import { tick } from '../../words/format.js';
import { brief, byId, element, showPage, table } from '../dom.js';
import type { Run } from '../run.js';
import type { View } from '../view.js';

type Figure = (metrics: Metrics) => number | undefined;

const FIGURES: Record<string, Figure> = {
  arrival: ({ arrival }) => arrival,
  finish: ({ finish }) => finish,
  turnaround: ({ arrival, finish }) => (finish === undefined ? undefined : finish - arrival),
  waiting: ({ waiting }) => waiting,
  response: ({ response }) => response,
  cpu: ({ cpu }) => cpu,
  blocked: ({ blocked }) => blocked,
};
const AVERAGED = ['turnaround', 'waiting', 'response'];

export function showMetrics({ run, runs }: View): void {
  const threads = element('div', []);
  const means = runs.map((each) => [each.title, ...AVERAGED.map((name) => mean(each, FIGURES[name] as Figure))]);
  const part = runs.some(({ log }) => log.dropped > 0) ? ', as far as the trace goes' : '';
  byId('metrics-title').textContent = `Metrics in ticks${part}`;
  byId('metrics').replaceChildren(table(['scheduler', ...AVERAGED.map((name) => `mean ${name}`)], means), threads);

  const counts = countsOf(run);
  const headings = [
    runs.length > 1 ? `under ${run.title}` : 'thread',
    'nice',
    ...Object.keys(FIGURES),
    'share',
    ...Object.keys(counts),
  ];
  showPage(threads, run.lanes.length, 0, (from, to) =>
    table(
      headings,
      run.lanes
        .slice(from, to)
        .map(({ id }) => [...rowOf(run, id), ...Object.values(counts).map((count) => String(count(id) ?? '-'))]),
    ),
  );
}

/** The columns that only some runs have, each by thread. */
function countsOf({ log, events, migrations, jobs }: Run): Record<string, (thread: number) => number | undefined> {
  const moves = new Map<number, number>();
  for (const { event } of migrations) moves.set(events.thread(event), (moves.get(events.thread(event)) ?? 0) + 1);
  return {
    ...(log.cpus > 1 && { migrations: (id) => moves.get(id) ?? 0 }),
    ...(jobs.size > 0 && { missed: (id) => jobs.get(id)?.filter((job) => lateness(events, job) > 0).length }),
  };
}

function rowOf(run: Run, id: number): string[] {
  const values = Object.values(FIGURES).map((figure) => figure(run.metrics[id - 1] as Metrics));
  const figures = values.map((value) => (value === undefined ? '-' : tick(value)));
  return [run.thread(id), String(run.log.threads[id]?.nice), ...figures, run.shareOf(id) || '-'];
}

function mean({ metrics }: Run, figure: Figure): string {
  const values = metrics.map(figure).filter((value) => value !== undefined);
  return values.length > 0 ? brief(values.reduce((sum, value) => sum + value) / values.length) : '-';
}
