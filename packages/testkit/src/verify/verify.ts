import { defineKernel, type SchedulerPlugin } from '@pintos-ts/kernel-core';
import { defineWorkload, type WorkloadData } from '@pintos-ts/workload';
import fc from 'fast-check';
import { checkCount } from '../counts.js';
import { traceBack } from './blame.js';
import type { Breach } from './breach.js';
import { trial } from './trial.js';
import type { Subject } from './witness.js';
import { workloads } from './workloads.js';

export interface VerifyOptions {
  /** Boot flags, such as the scheduler's own. */
  readonly flags?: readonly string[];
  /** How many workloads to try. Default 300. */
  readonly runs?: number;
  /** Chooses the workloads. Default 0. */
  readonly seed?: number;
  /**
   * Calls `work`, stops it after that long, and returns whether it ended by itself. Without a watchdog, a method that
   * never returns hangs `verify`.
   */
  readonly watchdog?: (work: () => void, milliseconds: number) => boolean;
  readonly onProgress?: (runsDone: number) => void;
}

export interface Verification {
  /** The workloads tried, up to the first failure. */
  readonly runs: number;
  /** The breach, and the smallest workload found that shows it. */
  readonly failure: (Breach & { readonly workload: WorkloadData }) | undefined;
  /** The failure, for people to read. Empty if there is none. */
  readonly report: string;
}

type Failure = NonNullable<Verification['failure']>;

const PATIENCE_MS = 5000;
/** Shrinking a hang waits for it many times over. */
const SHRINKING_PATIENCE_MS = 100;

const HEADLINES: Record<Breach['rule'], string> = {
  lost: 'A ready thread is lost',
  idle: 'The CPU idles while work is ready',
  'not-ready': 'A thread is picked that is not ready',
  invalid: 'A method fails',
  endless: 'A finite workload does not end',
  unrepeatable: 'Runs do not repeat',
};

/** Holds a scheduler to the rules that suit any policy, over seeded random workloads. */
export function verify(plugin: SchedulerPlugin, options: VerifyOptions = {}): Verification {
  const { flags = [], runs = 300, seed = 0, watchdog = unwatched, onProgress } = options;
  checkCount('runs', runs, 1);
  checkCount('seed', seed, 0);
  const subject: Subject = { plugin, flags };
  // A bad plugin or flag is the caller's error, not a finding.
  defineKernel({ schedulers: [plugin] }).dealFlags(flags, [plugin.name]);

  let done = 0;
  let smallest: Failure | undefined;
  function holds(workload: WorkloadData): boolean {
    const patience = smallest?.rule === 'endless' ? SHRINKING_PATIENCE_MS : PATIENCE_MS;
    const breach = trial(subject, defineWorkload(workload).program, (work) => watchdog(work, patience));
    onProgress?.(smallest ? done : ++done);
    // Shrinking keeps to the fault that was found first.
    if (!breach || (smallest && kindOf(smallest) !== kindOf(breach))) return true;
    smallest = { ...breach, workload };
    return false;
  }
  const { failed, errorInstance } = fc.check(fc.property(workloads, holds), { numRuns: runs, seed });
  if (failed && !smallest) throw errorInstance;
  if (!smallest) return { runs, failure: undefined, report: '' };

  const { workload } = smallest;
  let failure: Failure = smallest;
  watchdog(
    () => (failure = { ...traceBack(failure, subject, defineWorkload(workload).program), workload }),
    PATIENCE_MS,
  );
  return { runs: done, failure, report: describe(failure) };
}

const kindOf = ({ rule, methods }: Breach): string => [rule, ...methods].join();

function unwatched(work: () => void): boolean {
  work();
  return true;
}

function describe({ rule, methods, message, calls }: Failure): string {
  return [
    `${HEADLINES[rule]}. At fault: ${methods.map((method) => `${method}()`).join(' or ')}`,
    message,
    '',
    'The last calls to the scheduler:',
    ...calls.map((call) => `  ${call}`),
  ].join('\n');
}
