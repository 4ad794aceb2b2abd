import type { BootOptions, KernelApi, Program, SchedulerPlugin } from '@pintos-ts/kernel-core';
import type { Budget } from './budget.js';

export type Machine = Pick<BootOptions, 'cpus' | 'switchCost' | 'migrationCost' | 'frequency'>;

/** What is being judged. */
export interface Subject {
  readonly plugin: SchedulerPlugin;
  readonly flags: readonly string[];
  /** By default, one CPU and no costs. */
  readonly machine?: Machine;
  /** What its runs are charged to. */
  readonly budget?: Budget;
}

/** Does a short piece of work, and returns whether it ended by itself. */
export type Watched = (work: () => void) => boolean;

export function unwatched(work: () => void): boolean {
  work();
  return true;
}

/** Far more than a workload does at one instant, and than a tick takes in slices of a thousandth. */
export const STEPS_PER_TICK = 10_000;

/** The same workload, with `read` called by the thread at each of its `log` steps. */
export function atEachLog(program: Program, read: (api: KernelApi) => void): Program {
  if (typeof program === 'function') return program;
  return {
    arrivals: (api) =>
      program.arrivals({
        ...api,
        print(text) {
          api.print(text);
          read(api);
        },
      }),
  };
}
