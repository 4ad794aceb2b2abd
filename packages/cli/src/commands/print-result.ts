import type { WorkloadResult } from '@pintos-ts/workload';
import { table } from '../output/table.js';
import { color, oneLine, say, terminalWidth } from '../output/terminal.js';
import { figure, percent } from '../running/workloads.js';

// The parts of what `simulate` prints for people.

const COLUMNS = ['arrival', 'finish', 'turnaround', 'waiting', 'response', 'cpu', 'blocked'] as const;

/** Only deadlines, several CPUs or a cost of switching bring these. */
const EXTRA_COLUMNS = ['missed', 'overhead', 'migrations'] as const;

export const columnsOf = ({
  summary,
}: WorkloadResult): Exclude<keyof WorkloadResult['threads'][number], 'name' | 'jobs'>[] => [
  ...COLUMNS,
  ...EXTRA_COLUMNS.filter((key) => key in summary),
];

/** Rows of each kind that are printed for people. */
export const MOST_SHOWN = 100;

function sayRest(total: number, option: string): void {
  if (total > MOST_SHOWN) say(`(and ${total - MOST_SHOWN} more; see ${option})`);
}

/** The chart's exact times, for a schedule that is short enough to read them. */
export function printTimeline({ timeline, omitted, summary: { busy } }: WorkloadResult): void {
  if (omitted?.timeline) return;
  for (const number of (busy ?? [0]).keys()) {
    const stretches = timeline.filter(({ cpu = 0 }) => cpu === number);
    if (stretches.length === 0 && (timeline.length > 0 || number > 0)) continue;
    say(`\n${color.bold(busy ? `Timeline of CPU ${number}` : 'Timeline')}`);
    printStretches(stretches);
  }
}

function printStretches(timeline: WorkloadResult['timeline']): void {
  let line = '';
  for (const { thread, start, end } of timeline) {
    const entry = `${oneLine(thread)} ${start}-${end}`;
    const fits = line === '' || line.length + entry.length + 3 <= terminalWidth();
    if (!fits) say(`${line},`);
    line = fits && line !== '' ? `${line}, ${entry}` : entry;
  }
  say(line || 'No thread used any CPU time.');
}

export function printLog({ log, omitted }: WorkloadResult): void {
  if (log.length === 0) return;
  say(`\n${color.bold('Log')}`);
  const rows = log.map(({ tick, thread, priority, text }) => [
    `${tick}`,
    oneLine(thread),
    `${priority}`,
    oneLine(text),
  ]);
  say(table([['tick', 'thread', 'priority', 'text'], ...rows], 4));
  sayRest(log.length + (omitted?.log ?? 0), '--json');
}

export function printJobs({ threads, summary, omitted }: WorkloadResult): void {
  if (summary.missed === undefined) return;
  const jobs = threads.flatMap(({ name, jobs = [] }) => jobs.map((job) => ({ name, ...job })));
  const rows = jobs
    .sort((a, b) => a.release - b.release)
    .map(({ name, release, deadline, finish }) => [
      oneLine(name),
      ...[release, deadline, finish ?? '-'].map(String),
      (finish ?? summary.end) > deadline ? color.red('missed') : '',
    ]);
  const total = jobs.length + (omitted?.jobs ?? 0);
  say(`\n${color.bold('Jobs')}`);
  say(table([['thread', 'release', 'deadline', 'finish', ''], ...rows]));
  sayRest(total, '--json');
  say(`Deadlines missed: ${summary.missed} of ${total}.`);
}

export function printMetrics(result: WorkloadResult): void {
  const { threads, summary } = result;
  const columns = columnsOf(result);
  const rows = threads
    .slice(0, MOST_SHOWN)
    .map((thread) => [oneLine(thread.name), ...columns.map((key) => `${thread[key] ?? '-'}`)]);
  const means = columns.map((key) =>
    key === 'turnaround' || key === 'waiting' || key === 'response' ? figure(summary[key]) : '',
  );
  say();
  say(table([['thread', ...columns].map(color.bold), ...rows, [color.bold('mean'), ...means]]));
  sayRest(threads.length, '--csv');
  const { end, switches, utilization, overhead, migrations, wasted, busy } = summary;
  const cost = overhead ? ` Ticks of overhead: ${overhead}.` : '';
  say(`\nEnded at tick ${end}. Switches: ${switches}. CPU utilisation: ${percent(utilization)}.${cost}`);
  if (!busy) return;
  say(
    `Migrations: ${migrations}. Ticks idle while a thread waited: ${wasted}. Busy ticks of each CPU: ${busy.join(', ')}.`,
  );
}
