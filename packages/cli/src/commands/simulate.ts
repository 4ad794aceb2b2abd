import type { WorkloadResult } from '@pintos-ts/workload';
import { choosesScheduler, type Context } from '../running/context.js';
import { sayCsv } from '../output/csv.js';
import { sayJson } from '../output/json.js';
import { table } from '../output/table.js';
import { color, oneLine, plain, say, terminalWidth, warn } from '../output/terminal.js';
import { Tracer, type TraceOptions } from '../running/tracing.js';
import {
  figure,
  loadWorkload,
  percent,
  priorityRemark,
  runWorkload,
  warnOfOmissions,
  type InputOptions,
  type OutputOptions,
} from '../running/workloads.js';

const COLUMNS = ['arrival', 'finish', 'turnaround', 'waiting', 'response', 'cpu', 'blocked'] as const;

/** Rows of each kind that are printed for people. */
const MOST_SHOWN = 100;

export default async function simulate(
  context: Context,
  file: string,
  options: InputOptions & OutputOptions & TraceOptions,
): Promise<number> {
  const { build, flags } = context;
  // A bad flag is reported before a large file is read.
  build.boot(flags);
  const tracer = new Tracer(context, options, file);
  const isData = options.json || options.csv;
  const onBoot = isData && options.trace === undefined ? undefined : tracer.watch;
  const workload = loadWorkload(file, options);
  const result = await runWorkload(context, workload, {
    flags,
    onBoot,
    ...(!options.json && { maxEntries: MOST_SHOWN }),
  });
  tracer.save();
  const remark = priorityRemark(workload);

  if (options.json) {
    sayJson({ ...result, priorityOrder: workload.priorityOrder });
    warnOfOmissions(result);
  } else if (options.csv) {
    sayCsv([
      ['name', ...COLUMNS],
      ...result.threads.map((thread) => [thread.name, ...COLUMNS.map((key) => thread[key])]),
    ]);
    if (remark) warn(remark);
  } else {
    say(color.bold(`Scheduler: ${[result.scheduler, ...flags.filter((flag) => !choosesScheduler(flag))].join(' ')}`));
    if (remark) say(remark);
    say();
    tracer.sayChart();
    printTimeline(result);
    tracer.sayExplanation();
    printLog(result);
    printMetrics(result);
  }
  if (isData) tracer.warnOfFindings();
  tracer.warnIfFull();
  if (result.outcome === 'finished') return 0;
  if (isData) warn(result.report);
  else say(`\n${plain(result.report)}`);
  return 1;
}

function sayRest(total: number, option: string): void {
  if (total > MOST_SHOWN) say(`(and ${total - MOST_SHOWN} more; see ${option})`);
}

/** The chart's exact times, for a schedule that is short enough to read them. */
function printTimeline({ timeline, omitted }: WorkloadResult): void {
  if (omitted?.timeline) return;
  say(`\n${color.bold('Timeline')}`);
  let line = '';
  for (const { thread, start, end } of timeline) {
    const entry = `${oneLine(thread)} ${start}-${end}`;
    const fits = line === '' || line.length + entry.length + 3 <= terminalWidth();
    if (!fits) say(`${line},`);
    line = fits && line !== '' ? `${line}, ${entry}` : entry;
  }
  say(line || 'No thread used any CPU time.');
}

function printLog({ log, omitted }: WorkloadResult): void {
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

function printMetrics({ threads, summary }: WorkloadResult): void {
  const rows = threads
    .slice(0, MOST_SHOWN)
    .map((thread) => [oneLine(thread.name), ...COLUMNS.map((key) => `${thread[key] ?? '-'}`)]);
  const means = [summary.turnaround, summary.waiting, summary.response].map(figure);
  say();
  say(table([['thread', ...COLUMNS].map(color.bold), ...rows, [color.bold('mean'), '', '', ...means, '', '']]));
  sayRest(threads.length, '--csv');
  say(
    `\nEnded at tick ${summary.end}. Switches: ${summary.switches}. CPU utilisation: ${percent(summary.utilization)}.`,
  );
}
