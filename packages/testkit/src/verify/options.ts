import { defineKernel } from '@pintos-ts/kernel-core';
import { defineWorkload, type Workload, type WorkloadData } from '@pintos-ts/workload';
import { checkCount } from '../counts.js';
import type { Search } from '../search/search.js';
import { unwatched, type Subject } from '../search/subject.js';

export interface VerifyOptions {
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

/** The options, checked and with their defaults, and a count of the workloads tried. */
export class Inquiry {
  readonly runs: number;
  readonly seed: number;
  /** What every search of this inquiry has in common. */
  readonly common: Pick<Search<unknown>, 'own' | 'watchdog' | 'onRun'>;
  done = 0;

  constructor(subjects: readonly Subject[], options: VerifyOptions) {
    const { runs = 300, seed = 0, workloads = [], watchdog = unwatched, onProgress } = options;
    checkCount('runs', runs, 1);
    checkCount('seed', seed, 0);
    // A bad plugin or flag is the caller's error, not a finding.
    for (const { plugin, flags } of subjects) defineKernel({ schedulers: [plugin] }).dealFlags(flags, [plugin.name]);
    const own = workloads.map((workload) => ('program' in workload ? workload : defineWorkload(workload)));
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
}
