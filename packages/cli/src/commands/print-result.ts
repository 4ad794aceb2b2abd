import { threadTable, totalsOf } from '@pintos-ts/workbench/measures';
import type { WorkloadResult } from '@pintos-ts/workload';
import { table } from '../output/table.js';
import { color, oneLine, say, terminalWidth } from '../output/terminal.js';

// The parts of what `simulate` prints for people.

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

export function printMetrics({ threads, summary }: WorkloadResult): void {
  const { heading, rows, means } = threadTable({ threads: threads.slice(0, MOST_SHOWN), summary });
  say();
  say(table([heading.map(color.bold), ...rows.map((row) => row.map(oneLine)), [color.bold('mean'), ...means]]));
  sayRest(threads.length, '--csv');
  say(`\n${totalsOf(summary).join('\n')}`);
}
