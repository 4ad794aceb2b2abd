import type { RuleSet } from '../rules/rule.js';
import type { Machine, Subject } from '../search/subject.js';

/** A machine, and how many of the random workloads run on it. */
export interface Stage {
  readonly machine: Machine & { readonly cpus: number };
  readonly runs: number;
}

export const DEFAULT_RUNS = 300;
/** Workloads grow with the machine, so a set's own number of runs is for this many CPUs at most. */
const SMALL_MACHINE = 4;

export const defaultRuns = ({ runs }: RuleSet, cpus = 1): number =>
  runs === undefined ? DEFAULT_RUNS : Math.ceil(runs * Math.min(1, SMALL_MACHINE / cpus));

/** The least that has races, one that is no power of two, and more than most workloads have threads. */
const SEVERAL_CPUS = [2, 3, 8];

/** Unless told how many CPUs, schedulers that handle several get half of the runs on them. One CPU is simplest, so first. */
export function stagesFor(subjects: readonly Subject[], machine: Machine, runs: number): Stage[] {
  const on = (cpus: number, count: number): Stage => ({ machine: { ...machine, cpus }, runs: count });
  if (machine.cpus !== undefined || subjects.some(({ plugin }) => plugin.multiCpu !== true)) {
    return [on(machine.cpus ?? 1, runs)];
  }
  const half = Math.floor(runs / 2);
  const several = SEVERAL_CPUS.map((cpus, index) => on(cpus, Math.ceil((half - index) / SEVERAL_CPUS.length)));
  return [on(1, runs - half), ...several.filter((stage) => stage.runs > 0)];
}
