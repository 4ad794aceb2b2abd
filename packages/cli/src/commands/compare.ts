import { flagsForEach } from '@pintos-ts/kernel-core';
import { defaultSchedulers, namedSchedulers } from '@pintos-ts/workbench/contestants';
import { comparisonOf, measuresOf, onJobs, winners } from '@pintos-ts/workbench/measures';
import { priorityRemark, warningsOn, workloadOf } from '@pintos-ts/workbench/simulate';
import type { WorkloadResult } from '@pintos-ts/workload';
import type { Context } from '../running/context.js';
import { sayCsv } from '../output/csv.js';
import { sayJson } from '../output/json.js';
import { table } from '../output/table.js';
import { color, plain, say, warn } from '../output/terminal.js';
import { traceOptionsFor, Tracer, type TraceOptions } from '../running/tracing.js';
import {
  loadInput,
  simulateWithProgress,
  warnOfOmissions,
  type InputOptions,
  type OutputOptions,
} from '../running/workloads.js';

export default async function compare(
  context: Context,
  file: string,
  words: string[],
  options: InputOptions & OutputOptions & TraceOptions,
): Promise<number> {
  const { build } = context;
  const { cpus = 1 } = context.machine;
  const named = namedSchedulers(context, words);
  // A bad flag is reported before a large file is read.
  flagsForEach(build, context.flags, named.length > 0 ? named : build.schedulers.map(({ name }) => name));
  const input = await loadInput(file, { ...options, cpus });
  const { names, notes } = named.length > 0 ? { names: named, notes: [] } : defaultSchedulers(context, input);
  const flagLists = flagsForEach(build, context.flags, names);
  const tracer = new Tracer(context, traceOptionsFor(workloadOf(input), options), file, names.length);
  const isData = options.json || options.csv;
  const onBoot = isData && options.trace === undefined ? undefined : tracer.watch;
  [...notes, ...warningsOn(context, input, names)].forEach(warn);
  const results: WorkloadResult[] = [];
  for (const flags of flagLists) {
    results.push(
      await simulateWithProgress(context, input, { flags, onBoot, ...(!options.json && { maxEntries: 0 }) }),
    );
  }
  tracer.save();
  const measures = measuresOf(results);
  const remark = priorityRemark(input);

  if (options.json) {
    const best = Object.fromEntries(
      measures.map((measure) => [measure.key, winners(measure, results).map(({ scheduler }) => scheduler)]),
    );
    sayJson({ priorityOrder: workloadOf(input)?.priorityOrder, best, results });
    results.forEach(warnOfOmissions);
  } else if (options.csv) {
    // The demand is the file's, so no scheduler is best at it.
    const shared = (['demand'] as const).filter((key) => results.some(({ summary }) => key in summary));
    const rows = results.map(({ scheduler, outcome, summary }) => [
      scheduler,
      outcome,
      ...measures.map(({ of }) => of(summary)),
      ...shared.map((key) => summary[key] ?? null),
    ]);
    sayCsv([['scheduler', 'outcome', ...measures.map(({ key }) => key), ...shared], ...rows]);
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
  if (!isData) printTable(results);
  return unfinished.length === 0 ? 0 : 1;
}

function printTable(results: readonly WorkloadResult[]): void {
  const columns = comparisonOf(results);
  const rows = results.map(({ scheduler, outcome }, row) => [
    outcome === 'finished' ? scheduler : `${scheduler} (${outcome})`,
    ...columns
      .flatMap(({ cells }) => cells[row] ?? [])
      .map(({ text, isBest }) => (isBest ? color.green(`*${text}`) : text)),
  ]);
  say();
  say(table([['\nscheduler', ...columns.map(({ heading }) => heading.join('\n'))], ...rows]));
  say('\n* marks the best in each column. Times are in ticks.');
  for (const sentence of onJobs((results[0] as WorkloadResult).summary)) say(sentence);
}
