import type { Thread } from '@pintos-ts/kernel-core';
import type { StepData, WorkloadData } from '@pintos-ts/workload';
import type { Rule } from '../rules/rule.js';
import { inTicks, SLACK } from './stretches.js';

/**
 * A load as a percentage of what global EDF is sure to manage on m CPUs, which is m - (m - 1) u, where u is the largest
 * utilization. This is the test of Goossens, Funk and Baruah.
 */
function percentOfBound(utilizations: readonly number[], cpus: number): number {
  const total = utilizations.reduce((sum, each) => sum + each, 0);
  const largest = utilizations.reduce((most, each) => Math.max(most, each), 0);
  return largest > 1 ? Infinity : (100 * total) / (cpus - (cpus - 1) * largest);
}

export const isWithin = (percent: number, utilizations: readonly number[], cpus: number): boolean =>
  percentOfBound(utilizations, cpus) <= percent + 1e-9;

/** `NaN` unless they only run. */
const costOf = (steps: readonly StepData[]): number =>
  steps.reduce((sum, step) => {
    if (typeof step === 'string') return NaN;
    return sum + ('run' in step ? step.run : 'repeat' in step ? step.repeat * costOf(step.steps) : NaN);
  }, 0);

/** A job with nothing to run is no job, so it is not judged either. */
export function isSchedulable(percent: number, { threads }: WorkloadData, cpus: number): boolean {
  const utilizations = threads.flatMap(({ period = NaN, deadline = period, affinity, count = 1, steps }) =>
    Array<number>(count).fill(deadline === period && !affinity ? costOf(steps) / period || NaN : NaN),
  );
  return isWithin(percent, utilizations, cpus);
}

interface Job {
  readonly release: number;
  readonly due: number;
  /** The thread's CPU time before this job. */
  readonly before: number;
}

export const deadlines = (percent: number): Rule => ({
  name: 'deadlines',
  statement: `Periodic threads meet every deadline, if their utilization is at most ${percent}% of m - (m - 1) u, for m CPUs and a largest utilization of u.`,
  multiCpu: true,
  watch(run) {
    const { kernel } = run;
    const jobs = new Map<Thread, Job>();
    const utilizations = new Map<Thread, number>();
    let checkedAt = 0;

    function check(): void {
      if (kernel.now === checkedAt) return;
      checkedAt = kernel.now;
      for (const [thread, { release, due, before }] of jobs) {
        if (!(checkedAt > due + SLACK)) continue;
        run.fail({
          threads: [thread],
          time: due,
          seen: `The job of ${thread.name} that was released at tick ${release} is late. By tick ${checkedAt} it has run for ${inTicks(thread.cpuTime - before)}.`,
          required: `It is done by tick ${due}.`,
        });
      }
    }

    function begin(thread: Thread): void {
      const { release, due } = thread.params;
      jobs.set(thread, { release: Number(release), due: Number(due), before: thread.cpuTime });
    }

    function finish(thread: Thread): void {
      check();
      const { release, due, before } = jobs.get(thread) as Job;
      utilizations.set(thread, (thread.cpuTime - before) / (due - release));
      jobs.delete(thread);
    }

    // A periodic thread sets its params when it has done one job, for the next.
    kernel
      .on('create', ({ thread }) => begin(thread))
      .on('params', ({ thread }) => (finish(thread), begin(thread)))
      .on('exit', ({ thread }) => finish(thread));
    return { settled: check, ended: () => run.measure(percentOfBound([...utilizations.values()], kernel.cpus)) };
  },
});
