import type { WorkloadData } from '../data.js';
import type { Plan } from '../plan.js';
import { timingParams } from '../releases.js';
import type { Work } from './jobs.js';

/** A table's plan as a workload file would have it. */
export function dataOfJobs({ threads, until }: Plan): WorkloadData {
  return {
    ...(threads.some(({ timing }) => Number.isFinite(timing?.period)) && { until }),
    threads: threads.map(({ name, arrival, priority, nice, params, block, timing }) => {
      const implied = { burst: 0, ...(timing && timingParams(arrival, timing)) };
      const given = Object.entries(params ?? {}).filter(([key]) => !Object.hasOwn(implied, key));
      return {
        name,
        arrival,
        ...(priority !== undefined && { priority }),
        ...(nice !== undefined && { nice }),
        ...(timing && timing.period < Infinity && { period: timing.period }),
        ...(timing && { deadline: timing.deadline }),
        ...(given.length > 0 && { params: Object.fromEntries(given) }),
        steps: (block as Work).steps.map(({ kind, amount }) => (kind === 'io' ? { io: amount } : { run: amount })),
      };
    }),
  };
}
