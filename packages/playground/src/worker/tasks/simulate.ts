import { measureProgram, type RunOptions, type Workload, type WorkloadResult } from '@pintos-ts/workload';
import type { Job, Outcome, Progress, Simulated } from '../../jobs/jobs.js';
import { panicOf } from '../loading/problems.js';
import { setUp } from './setup.js';
import { Recording } from './timeline.js';

/** In simulated seconds. A program, unlike a workload, may never end. */
const PROGRAM_TIME_LIMIT = 600;
const MOST_ROWS = 200;

export async function simulate(job: Job<'simulate'>, progress: Progress): Promise<Simulated> {
  const { name, build, hands, input } = await setUp(job, progress);
  const recording = new Recording(hands.length);

  async function run(options: RunOptions): Promise<WorkloadResult> {
    if (!('load' in input)) return input.run(build, options);
    const loaded = await input.load();
    return measureProgram(loaded.program, loaded.build, { ...options, timeLimit: PROGRAM_TIME_LIMIT });
  }

  const outcomes: Outcome[] = [];
  for (const flags of hands) {
    const onProgress = (): void => progress.doing(`running ${name} under ${build.schedulerFor(flags).name}`);
    onProgress();
    const result = await run({ flags, maxEntries: MOST_ROWS, onBoot: recording.watch, onProgress });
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
  return {
    outcomes,
    notes: [...('load' in input ? [] : notesOn(input)), ...warnings],
    timeline: recording.timeline(name),
  };
}

function notesOn({ notes, priorityOrder, priorityColumn }: Workload): string[] {
  return [
    ...notes,
    priorityOrder === 'higher-first' && 'Higher priority numbers run first. For the other way, see More.',
    priorityOrder === 'lower-first' && 'Lower priority numbers run first.',
    priorityColumn === 'tied' && "The table has more priorities than the kernel's 64, so some schedulers see ties.",
  ].filter((note) => note !== false);
}
