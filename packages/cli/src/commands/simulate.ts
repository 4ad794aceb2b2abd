import { withoutChoice } from '@pintos-ts/workbench/flags';
import { threadColumns } from '@pintos-ts/workbench/measures';
import { flagsFor, priorityRemark, warningsOn, workloadOf } from '@pintos-ts/workbench/simulate';
import type { Context } from '../running/context.js';
import { sayCsv } from '../output/csv.js';
import { sayJson } from '../output/json.js';
import { color, plain, say, warn } from '../output/terminal.js';
import { traceOptionsFor, Tracer, type TraceOptions } from '../running/tracing.js';
import {
  loadInput,
  simulateWithProgress,
  warnOfOmissions,
  type InputOptions,
  type OutputOptions,
} from '../running/workloads.js';
import { MOST_SHOWN, printJobs, printLog, printMetrics, printTimeline } from './print-result.js';

export default async function simulate(
  context: Context,
  file: string,
  options: InputOptions & OutputOptions & TraceOptions,
): Promise<number> {
  const { build, flags } = context;
  // A bad flag is reported before a large file is read.
  const {
    scheduler: { name },
    cpus,
  } = build.boot(flags);
  const input = await loadInput(file, { ...options, cpus });
  const tracer = new Tracer(context, traceOptionsFor(workloadOf(input), options), file);
  const isData = options.json || options.csv;
  const onBoot = isData && options.trace === undefined ? undefined : tracer.watch;
  warningsOn(context, input, [name]).forEach(warn);
  const result = await simulateWithProgress(context, input, {
    flags,
    onBoot,
    ...(!options.json && { maxEntries: MOST_SHOWN }),
  });
  tracer.save();
  const remark = priorityRemark(input);

  if (options.json) {
    sayJson({ ...result, priorityOrder: workloadOf(input)?.priorityOrder });
    warnOfOmissions(result);
  } else if (options.csv) {
    const columns = threadColumns(result.summary);
    sayCsv([['name', ...columns]]);
    for (const thread of result.threads) sayCsv([[thread.name, ...columns.map((key) => thread[key] ?? null)]]);
    if (remark) warn(remark);
  } else {
    say(color.bold(`Scheduler: ${[result.scheduler, ...withoutChoice(flagsFor(context, input, flags))].join(' ')}`));
    if (remark) say(remark);
    say();
    tracer.sayChart();
    printTimeline(result);
    tracer.sayExplanation();
    printLog(result);
    printJobs(result);
    printMetrics(result);
  }
  if (isData) tracer.warnOfFindings();
  tracer.warnIfFull();
  if (result.outcome === 'finished') return 0;
  if (isData) warn(result.report);
  else say(`\n${plain(result.report)}`);
  return 1;
}
