import type { Replay } from '../../analyse/replay.js';
import type { ThreadState } from '../../analyse/state.js';
import { tick } from '../../words/format.js';
import { waitsFor } from '../../words/switches.js';
import { brief, element, table } from '../dom.js';
import type { Run } from '../run.js';
import { lastUpTo, stretchAt } from '../search.js';

const MOST_ROWS = 40;

/** The scheduler tells its order only at a pick, so threads that became ready since have no place in it. */
export function readyTable(run: Run, replay: Replay, time: number): Node[] {
  const { ready, index } = replay;
  const pick = run.switches[lastUpTo(run.switches, index)];
  const queued = pick === undefined ? [] : replay.stillQueued(pick);
  const threads = [...new Set([...queued, ...ready.all.firstFew(MOST_ROWS)])].slice(0, MOST_ROWS);
  const plots = [...run.plots].filter(([, series]) => series.size > 1 || !series.has(0)).map(([name]) => name);
  const hasJobs = run.jobs.size > 0;
  const cell = (value: number | undefined): string => (value === undefined ? '-' : brief(value));
  const rows = threads.map(({ id, since }) => [
    run.thread(id),
    ...plots.map((name) => cell(run.valueAt(name, id, index))),
    ...(hasJobs ? [cell(stretchAt(run.jobs.get(id) ?? [], index)?.due)] : []),
    tick(time - run.events.time(since)),
  ]);
  const headings = ['thread', ...plots, ...(hasJobs ? ['due'] : []), 'waited'];
  const order = ready.size > 1 ? `, ${orderOf(run, pick, queued.length, ready.size)}` : '';
  return section(`Ready: ${ready.size}${order}`, headings, rows, ready.size);
}

function orderOf({ log, events }: Run, pick: number | undefined, queued: number, total: number): string {
  if (pick === undefined || queued === 0) return 'longest wait first';
  const known = `as queued at the last pick${log.cpus > 1 ? ` (CPU ${events.cpu(pick)})` : ''}`;
  return queued === total ? known : `the first ${queued > 1 ? `${queued} ` : ''}${known}, then by wait`;
}

export function blockedTable(run: Run, replay: Replay): Node[] {
  const inState = (wanted: string): ThreadState[] => replay.threads.filter(({ state }) => state === wanted);
  const threads = [...inState('blocked'), ...inState('asleep')];
  const rows = threads
    .slice(0, MOST_ROWS)
    .map((thread) => [
      run.thread(thread.id),
      String(thread.priority),
      `${thread.state === 'asleep' ? 'asleep ' : ''}${waitsFor(replay, thread)}`,
    ]);
  return section(`Blocked: ${threads.length}`, ['thread', 'priority', 'why'], rows, threads.length);
}

function section(title: string, headings: string[], rows: string[][], total: number): Node[] {
  return [
    element('h3', title),
    ...(rows.length > 0 ? [table(headings, rows)] : []),
    ...(total > rows.length ? [element('p', `and ${total - rows.length} more`, 'quiet')] : []),
  ];
}
