import type { KernelBuild, Program } from '@pintos-ts/kernel-core';
import { check } from './check/check.js';
import type { WorkloadData } from './data.js';
import { featuresOf, type Features } from './features.js';
import type { Plan } from './plan.js';
import type { WorkloadResult } from './run/result.js';
import { runPlan, type RunOptions } from './run/run.js';
import { scenarioOf } from './run/scenario.js';

/** A checked workload. It can be run any number of times. */
export interface Workload {
  /** What the reader assumed or ignored. A job table's first says how it was read. Show them to the user. */
  readonly notes: readonly string[];
  /** For a job table whose priorities are numbers: which were read as running first. */
  readonly priorityOrder: 'higher-first' | 'lower-first' | undefined;
  /** For a job table with priorities: `tied` if it has more than the kernel's 64, so that some are now equal. */
  readonly priorityColumn?: 'exact' | 'tied';
  /** For a job table that gives one: the time slice, in ticks. `run` does not use it: pass it as the flag `-quantum`. */
  readonly quantum?: number;
  /** Its size, and what it has that only some schedulers heed. */
  features(): Features;
  /** What `defineWorkload` would make the same workload from. */
  data(): WorkloadData;
  /** The same threads as a program, for a kernel that you drive yourself. */
  readonly program: Program;
  run(build: KernelBuild, options?: RunOptions): WorkloadResult;
}

/** Checks a workload that is given as data. Bad data throws an error named `WorkloadError`. */
export function defineWorkload(data: WorkloadData): Workload {
  return createWorkload(check(data), () => data, []);
}

export function createWorkload(
  plan: Plan,
  data: Workload['data'],
  notes: readonly string[],
  ofTable: Pick<Workload, 'priorityOrder' | 'priorityColumn' | 'quantum'> = { priorityOrder: undefined },
): Workload {
  let features: Features | undefined;
  return {
    notes,
    ...ofTable,
    features: () => (features ??= featuresOf(plan)),
    data,
    program: scenarioOf(plan),
    run: (build, options = {}) => runPlan(plan, build, options),
  };
}
