import type { WorkloadResult } from '@pintos-ts/workload';
import { choosesScheduler, type Context } from '../running/context.js';
import { sayCsv } from '../output/csv.js';
import { sayJson } from '../output/json.js';
import { table } from '../output/table.js';
import { color, plain, say, warn } from '../output/terminal.js';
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

export default async function compare(
  context: Context,
  file: string,
  named: string[],
  options: InputOptions & OutputOptions & TraceOptions,
): Promise<number> {
  const hands = context.build.dealFlags(context.flags, contestants(context, named));
  const tracer = new Tracer(context, options, file, hands.length);
  const isData = options.json || options.csv;
  const onBoot = isData && options.trace === undefined ? undefined : tracer.watch;
  const workload = loadWorkload(file, options);
  const results: WorkloadResult[] = [];
  for (const flags of hands) {
    results.push(await runWorkload(context, workload, { flags, onBoot, ...(!options.json && { maxEntries: 0 }) }));
  }
  tracer.save();
  const remark = priorityRemark(workload);

  if (options.json) {
    const best = Object.fromEntries(
      MEASURES.map((measure) => [measure.key, winners(measure, results).map(({ scheduler }) => scheduler)]),
    );
    sayJson({ priorityOrder: workload.priorityOrder, best, results });
    results.forEach(warnOfOmissions);
  } else if (options.csv) {
    const rows = results.map(({ scheduler, outcome, summary }) => [
      scheduler,
      outcome,
      ...MEASURES.map(({ of }) => of(summary)),
    ]);
    sayCsv([['scheduler', 'outcome', ...MEASURES.map(({ key }) => key)], ...rows]);
    if (remark) warn(remark);
  } else {
    if (remark) say(`${remark}\n`);
    tracer.sayChart();
    tracer.sayExplanation();
    say();
    printTable(results);
  }
  if (isData) tracer.warnOfFindings();
  tracer.warnIfFull();
  const unfinished = results.filter(({ outcome }) => outcome !== 'finished');
  for (const { scheduler, report } of unfinished) (isData ? warn : say)(plain(`\n${scheduler}: ${report}`));
  return unfinished.length === 0 ? 0 : 1;
}

/** Those named, by word or by flag; with none, all. */
function contestants({ build, flags }: Context, named: string[]): string[] {
  const choices = [...named.map((name) => `-sched=${name}`), ...flags.filter(choosesScheduler)];
  const plugins = choices.length > 0 ? choices.map((choice) => build.schedulerFor([choice])) : build.schedulers;
  return [...new Set(plugins)].map(({ name }) => name);
}

/** A run that did not finish has figures for only part of the work, so it cannot win. */
function winners({ of, best }: Measure, results: readonly WorkloadResult[]): WorkloadResult[] {
  const finished = results.filter(({ outcome }) => outcome === 'finished');
  const record = best(...finished.map(({ summary }) => of(summary) as number));
  return finished.filter(({ summary }) => of(summary) === record);
}

function printTable(results: readonly WorkloadResult[]): void {
  const rows = results.map((result) => [
    result.outcome === 'finished' ? result.scheduler : `${result.scheduler} (${result.outcome})`,
    ...MEASURES.map((measure) => {
      const value = measure.of(result.summary);
      const text = value === null ? '-' : measure.format(value);
      return winners(measure, results).includes(result) ? color.green(`*${text}`) : text;
    }),
  ]);
  say(table([['\nscheduler', ...MEASURES.map(({ heading }) => heading)], ...rows]));
  say('\n* marks the best in each column. Times are in ticks.');
}
