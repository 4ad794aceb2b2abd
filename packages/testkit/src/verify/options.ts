import { defineKernel, flagsForEach, type BootOptions, type RunResult } from '@pintos-ts/kernel-core';
import { defineWorkload, type Workload, type WorkloadData } from '@pintos-ts/workload';
import { checkCount } from '../counts.js';
import type { Found, Search } from '../search/search.js';
import { allSteps, isCreate } from '../search/steps.js';
import { unwatched, type Machine, type Subject } from '../search/subject.js';
import { stagesFor, type Stage } from './machines.js';

export interface VerifyOptions extends Pick<BootOptions, 'switchCost' | 'migrationCost'> {
  /** By default one, but a plugin that says `multiCpu` gets half of the runs on 2, 3 and 8. */
  readonly cpus?: number;
  /** Boot flags, such as the scheduler's own. */
  readonly flags?: readonly string[];
  /** How many random workloads to try. Default 300. */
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
  readonly onProgress?: (runsDone: number) => void;
}

/** The options, checked and with their defaults, and counts of what has been tried. */
export class Inquiry {
  readonly runs: number;
  readonly seed: number;
  /** What every search of this inquiry has in common. */
  readonly common: Pick<Search<unknown>, 'own' | 'watchdog' | 'onRun'>;
  readonly machine: Machine;
  done = 0;
  /** Over the runs on several CPUs, in ticks. */
  readonly time = { wasted: 0, busy: 0 };

  constructor(
    private readonly subjects: readonly Subject[],
    options: VerifyOptions,
  ) {
    const {
      runs = 300,
      seed = 0,
      workloads = [],
      watchdog = unwatched,
      onProgress,
      cpus,
      switchCost,
      migrationCost,
    } = options;
    this.machine = { cpus, switchCost, migrationCost };
    checkCount('runs', runs, 1);
    checkCount('seed', seed, 0);
    // A bad plugin or flag is the caller's error, not a finding.
    for (const { plugin, flags } of subjects)
      flagsForEach(defineKernel({ schedulers: [plugin] }), flags, [plugin.name]);
    const own = workloads.map((workload) => ('program' in workload ? workload : defineWorkload(workload)));
    for (const workload of own) checkAffinities(workload.data(), cpus ?? 1);
    this.runs = runs;
    this.seed = seed;
    this.common = {
      own,
      watchdog,
      onRun: () => {
        this.done++;
        onProgress?.(this.done);
      },
    };
  }

  /** Searches on one machine after another. The caller's own workloads run on each, and count once. */
  onEachMachine<Fault>(
    runs: number,
    common: Inquiry['common'],
    searchOn: (stage: Stage, common: Inquiry['common']) => Found<Fault> | undefined,
  ): Found<Fault> | undefined {
    for (const [index, stage] of stagesFor(this.subjects, this.machine, runs).entries()) {
      let repeats = index === 0 ? 0 : common.own.length;
      const found = searchOn(stage, { ...common, onRun: () => void (repeats-- > 0 || common.onRun()) });
      if (found) return found;
    }
    return undefined;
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
