import { defineKernel, flagsForEach, type BootOptions, type RunResult } from '@pintos-ts/kernel-core';
import { defineWorkload, type Workload, type WorkloadData } from '@pintos-ts/workload';
import { checkCount } from '../counts.js';
import { Budget } from '../search/budget.js';
import type { Search } from '../search/search.js';
import { allSteps, isCreate } from '../search/steps.js';
import { unwatched, type Machine, type Subject } from '../search/subject.js';

export interface VerifyOptions extends Pick<BootOptions, 'switchCost' | 'migrationCost' | 'frequency'> {
  /** By default one, but a plugin that says `multiCpu` gets half of the runs on 2, 3 and 8. */
  readonly cpus?: number;
  /** Boot flags, such as the scheduler's own. */
  readonly flags?: readonly string[];
  /** How many random workloads to try, for each promise or set of rules. Default 300, unless a set has its own number. */
  readonly runs?: number;
  /** Chooses the workloads. Default 0. Another release may choose others: to keep a failure, keep its workload. */
  readonly seed?: number;
  /** Your own workloads, which are tried before the random ones. */
  readonly workloads?: readonly (Workload | WorkloadData)[];
  /**
   * Calls `work`, stops it after that long, and returns whether it ended by itself. Without a watchdog, a method that
   * never returns hangs `verify`.
   */
  readonly watchdog?: (work: () => void, milliseconds: number) => boolean;
  /** With `false`, the first failure is reported as it was found, which is quicker if only the verdict matters. */
  readonly shrink?: boolean;
  readonly onProgress?: (runsDone: number) => void;
  /** Called before each simpler workload is tried, with the number of threads in the smallest so far that fails. */
  readonly onShrink?: (threads: number) => void;
}

/** The options, checked and with their defaults, and counts of what has been tried. */
export class Inquiry {
  readonly runs: number | undefined;
  readonly seed: number;
  /** What every search of this inquiry has in common. */
  readonly common: Pick<Search<unknown>, 'own' | 'budget' | 'watchdog' | 'onRun' | 'onShrink'>;
  readonly machine: Machine;
  done = 0;
  /** Over the runs on several CPUs, in ticks. */
  readonly time = { wasted: 0, busy: 0 };

  constructor(subjects: readonly Subject[], options: VerifyOptions) {
    const {
      runs,
      seed = 0,
      workloads = [],
      watchdog = unwatched,
      onProgress,
      onShrink = () => {},
      shrink = true,
      cpus,
      switchCost,
      migrationCost,
      frequency,
    } = options;
    this.machine = { cpus, switchCost, migrationCost, frequency };
    if (runs !== undefined) checkCount('runs', runs, 1);
    checkCount('seed', seed, 0);
    // A bad plugin or flag is the caller's error, not a finding.
    for (const { plugin, flags } of subjects)
      flagsForEach(defineKernel({ schedulers: [plugin] }), flags, [plugin.name]);
    const own = workloads.map((workload) => ('program' in workload ? workload : defineWorkload(workload)));
    for (const workload of own) checkAffinities(workload.data(), cpus ?? 1);
    this.runs = runs;
    this.seed = seed;
    // The caller's own workloads run on each machine and before each set, and count once.
    const counted = new Set<number>();
    this.common = {
      ...{ own, watchdog, onShrink, budget: new Budget(shrink ? undefined : 0) },
      onRun: (source) => {
        if (source !== undefined && counted.has(source)) return;
        if (source !== undefined) counted.add(source);
        this.done++;
        onProgress?.(this.done);
      },
    };
  }

  place(subject: Subject, machine: Machine): Subject {
    return { ...subject, machine, budget: this.common.budget };
  }

  addTime({ stats: { wasted = 0, busy = [] } }: RunResult): void {
    this.time.wasted += wasted;
    for (const ticks of busy) this.time.busy += ticks;
  }
}

/** Such a workload would end at once, by its own fault, and so would seem to pass. */
function checkAffinities(workload: WorkloadData, cpus: number): void {
  const created = allSteps(workload)
    .filter(isCreate)
    .map((step) => step.create);
  for (const { name, affinity = [] } of [...workload.threads, ...created]) {
    const highest = Math.max(...affinity);
    if (highest >= cpus)
      throw new RangeError(`thread "${name}" has CPU ${highest} in its affinity: give cpus: ${highest + 1} or more`);
  }
}
