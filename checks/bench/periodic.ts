import { defineKernel } from '@pintos-ts/kernel-core';
import { edf } from '@pintos-ts/sched-realtime';
import { defineWorkload, type RunOptions } from '@pintos-ts/workload';
import { duration, grouped, liveBytes, medians, nanoseconds, size, type Benchmark } from './measure.js';
import { floor } from './samplers.js';

const PERIODS = [10, 15, 20, 25, 30, 40, 50, 60, 80, 100];

const build = defineKernel({ schedulers: [edf()] });

/** Ten tasks that use 90% of the CPU, run as `simulate --csv` runs them. Returns the number of jobs. */
function runTasks(until: number, options?: RunOptions): number {
  const threads = PERIODS.map((period) => ({ name: `every-${period}`, period, steps: [{ run: 0.09 * period }] }));
  const { outcome, report, summary } = defineWorkload({ until, threads }).run(build, { maxEntries: 100, ...options });
  if (outcome !== 'finished' || summary.missed !== 0) throw new Error(`${summary.missed} missed\n${report}`);
  return PERIODS.reduce((jobs, period) => jobs + Math.ceil(until / period), 0);
}

function heapAtEnd(until: number): { jobs: number; bytes: number } {
  let bytes = 0;
  const jobs = runTasks(until, { onBoot: (kernel) => kernel.on('halt', () => (bytes = liveBytes())) });
  return { jobs, bytes };
}

export const periodic: Benchmark = () => {
  const perJob = (): number => {
    let jobs = 0;
    return nanoseconds(() => (jobs = runTasks(1_200_000))) / jobs;
  };
  const [ours, least] = medians(7, perJob, floor(PERIODS.length));
  const [few, many] = [heapAtEnd(120_000), heapAtEnd(12_000_000)];
  return [
    {
      work: 'A periodic job under edf',
      result: duration(ours),
      baseline: `floor: ${duration(least)}`,
      ratio: ours / least,
    },
    {
      work: '  jobs a second',
      result: grouped(Math.round(1e9 / ours)),
    },
    {
      work: `  the heap after ${grouped(many.jobs)} jobs`,
      result: size(many.bytes),
      baseline: `${grouped(few.jobs)}: ${size(few.bytes)}`,
      ratio: many.bytes / few.bytes,
    },
  ];
};
