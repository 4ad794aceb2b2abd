import { priorityRemark, simulate as run, warningsOn, workloadOf } from '@pintos-ts/workbench/simulate';
import type { Job, Outcome, Progress, Simulated } from '../../jobs/jobs.js';
import { panicOf } from '../loading/problems.js';
import { setUp } from './setup.js';
import { Recording } from './timeline.js';

const MOST_ROWS = 200;

export async function simulate(job: Job<'simulate'>, progress: Progress): Promise<Simulated> {
  const { bench, names, flagLists, input } = await setUp(job, progress);
  const recording = new Recording(names.length);

  const outcomes: Outcome[] = [];
  for (const [index, flags] of flagLists.entries()) {
    const onProgress = (): void => progress.doing(`running ${job.settings.input} under ${names[index]}`);
    onProgress();
    const result = await run(bench, input, { flags, maxEntries: MOST_ROWS, onBoot: recording.watch, onProgress });
    const { scheduler, outcome, report, summary, threads, log, omitted } = result;
    outcomes.push({
      ...{ scheduler, outcome, report, summary, log },
      threads: threads.slice(0, MOST_ROWS),
      totals: { threads: threads.length, log: log.length + (omitted?.log ?? 0) },
      panic: panicOf(recording.kernels.at(-1)?.result),
    });
  }

  progress.doing('drawing the timeline');
  const warnings = new Set(recording.kernels.flatMap(({ result }) => result?.warnings ?? []));
  const notes = [...(workloadOf(input)?.notes ?? []), priorityRemark(input) ?? [], warningsOn(bench, input, names)];
  return { outcomes, notes: [...notes.flat(), ...warnings], timeline: recording.timeline(job.settings.input) };
}
