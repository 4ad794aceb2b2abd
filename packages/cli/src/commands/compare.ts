import type { WorkloadResult } from '@pintos-ts/workload';
import type { Context } from '../running/context.js';
import { sayCsv } from '../output/csv.js';
import { sayJson } from '../output/json.js';
import { table } from '../output/table.js';
import { color, plain, say, warn } from '../output/terminal.js';
import { Tracer } from '../running/tracing.js';
import {
  figure,
  loadInput,
  percent,
  runWorkload,
  warnOfOmissions,
  type InputOptions,
  type OutputOptions,
} from '../running/workloads.js';
import { traceOptionsFor, type ChartOptions } from './chart-size.js';
import { defaultSchedulers, namedSchedulers } from './contestants.js';
import { priorityRemark, warnOfTies } from './priority-notes.js';

interface Measure {
  readonly key: string;
  readonly heading: string;
  readonly of: (summary: WorkloadResult['summary']) => number | null;
  readonly format: (value: number) => string;
  readonly best: (...values: number[]) => number;
}

const MEASURES: Measure[] = [
  ...(['turnaround', 'waiting', 'response'] as const).flatMap((name): Measure[] => [
    { key: `mean_${name}`, heading: `${name}\nmean`, of: (summary) => summary[name], format: figure, best: Math.min },
    { key: `worst_${name}`, heading: '\nworst', of: (summary) => summary.worst[name], format: figure, best: Math.min },
  ]),
  { key: 'switches', heading: '\nswitches', of: (summary) => summary.switches, format: String, best: Math.min },
  { key: 'utilization', heading: 'CPU\nuse', of: (summary) => summary.utilization, format: percent, best: Math.max },
];

/** Only deadlines, several CPUs or a cost of switching bring these. */
const EXTRA_MEASURES = (['missed', 'overhead', 'migrations', 'wasted'] as const).map((key): Measure => ({
  key,
  heading: `\n${key}`,
  of: (summary) => summary[key] ?? null,
  format: figure,
  best: Math.min,
}));

const measuresOf = (results: readonly WorkloadResult[]): Measure[] => [
  ...MEASURES,
  ...EXTRA_MEASURES.filter(({ key }) => results.some(({ summary }) => key in summary)),
];

export default async function compare(
  context: Context,
  file: string,
  words: string[],
  options: InputOptions & OutputOptions & ChartOptions,
): Promise<number> {
  const { build } = context;
  const { cpus = 1 } = context.machine;
  const named = namedSchedulers(context, words);
  // A bad flag is reported before a large file is read.
  build.dealFlags(context.flags, named.length > 0 ? named : build.schedulers.map(({ name }) => name));
  const workload = await loadInput(context, file, { ...options, cpus });
  const schedulers = named.length > 0 ? named : defaultSchedulers(context, workload, cpus);
  const hands = build.dealFlags(context.flags, schedulers);
  const tracer = new Tracer(context, traceOptionsFor(workload, options), file, hands.length);
  const isData = options.json || options.csv;
  const onBoot = isData && options.trace === undefined ? undefined : tracer.watch;
  warnOfTies(context, workload, schedulers);
  const results: WorkloadResult[] = [];
  for (const flags of hands) {
    results.push(await runWorkload(context, workload, { flags, onBoot, ...(!options.json && { maxEntries: 0 }) }));
  }
  tracer.save();
  const measures = measuresOf(results);
  const remark = priorityRemark(workload);

  if (options.json) {
    const best = Object.fromEntries(
      measures.map((measure) => [measure.key, winners(measure, results).map(({ scheduler }) => scheduler)]),
    );
    sayJson({ priorityOrder: workload.priorityOrder, best, results });
    results.forEach(warnOfOmissions);
  } else if (options.csv) {
    const rows = results.map(({ scheduler, outcome, summary }) => [
      scheduler,
      outcome,
      ...measures.map(({ of }) => of(summary)),
    ]);
    sayCsv([['scheduler', 'outcome', ...measures.map(({ key }) => key)], ...rows]);
    if (remark) warn(remark);
  } else {
    if (remark) say(`${remark}\n`);
    tracer.sayChart();
    tracer.sayExplanation();
  }
  if (isData) tracer.warnOfFindings();
  tracer.warnIfFull();
  const unfinished = results.filter(({ outcome }) => outcome !== 'finished');
  for (const { scheduler, report } of unfinished) (isData ? warn : say)(plain(`\n${scheduler}: ${report}`));
  // Last, so that it is on the screen however many charts and reports there are.
  if (!isData) printTable(results, measures);
  return unfinished.length === 0 ? 0 : 1;
}

/** A run that did not finish has figures for only part of the work, so it cannot win. */
function winners({ of, best }: Measure, results: readonly WorkloadResult[]): WorkloadResult[] {
  const finished = results.filter(({ outcome }) => outcome === 'finished');
  const record = best(...finished.map(({ summary }) => of(summary) as number));
  return finished.filter(({ summary }) => of(summary) === record);
}

function printTable(results: readonly WorkloadResult[], all: readonly Measure[]): void {
  // The table is wide enough without a column of costs that nobody asked for.
  const measures = all.filter(({ key, of }) => key !== 'overhead' || results.some(({ summary }) => of(summary)));
  const rows = results.map((result) => [
    result.outcome === 'finished' ? result.scheduler : `${result.scheduler} (${result.outcome})`,
    ...measures.map((measure) => {
      const value = measure.of(result.summary);
      const text = value === null ? '-' : measure.format(value);
      return winners(measure, results).includes(result) ? color.green(`*${text}`) : text;
    }),
  ]);
  say();
  say(table([['\nscheduler', ...measures.map(({ heading }) => heading)], ...rows]));
  say('\n* marks the best in each column. Times are in ticks.');
}
