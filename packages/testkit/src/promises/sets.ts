import { ruleError } from '../rules/check-set.js';
import type { RuleSet } from '../rules/rule.js';
import { deadlines, isSchedulable } from './deadlines.js';
import { fair, hasNoAffinity } from './fair.js';
import { boundedWait, priorityOrder, workConserving } from './waits.js';
import { forDeadlines, forPlacement, forShares } from './workloads.js';

/**
 * What a scheduler of any policy may promise, on any number of CPUs. Each has a bound N, and only states that last count.
 *
 * - `work-conserving`, N = 0 ticks. No thread waits for longer on end while a CPU that it may use is idle.
 * - `priority`, N = 0 ticks. Nor while such a CPU runs a thread of lower effective priority. Donation is not required.
 * - `bounded-wait`, N = 1,000 ticks. No wait for a CPU is longer.
 * - `fair`, N = 200 ticks. A thread's weight w is 1024 / 1.25^nice, and its share is min(1, CPUs × w / W), where W sums
 *   all live threads, blocked ones too. Its debt grows by 0.9 × share a tick, falls by 1 for each tick that it runs, is
 *   never below 0, and is cleared when it blocks. No debt exceeds N. Workloads with an affinity are not judged.
 *   Where the params `tickets` ask for other shares than nice does, it is enough to keep to either throughout the run.
 * - `deadlines`, N = 100 percent. Judged are periodic threads that only run, are due at their next release, and have no
 *   affinity. With m CPUs and a largest utilization of u, none is late if the total is at most N% of m − (m − 1) u.
 */
export type PromiseName = 'work-conserving' | 'priority' | 'bounded-wait' | 'fair' | 'deadlines';

/** A promise with its default bound, or with another. */
export type StatedPromise = PromiseName | `${PromiseName}=${number}`;

export interface PromiseSet extends RuleSet {
  readonly name: PromiseName;
  readonly bound: number;
}

interface Definition {
  readonly usual: number;
  readonly least: number;
  setFor(bound: number): Omit<RuleSet, 'name'>;
}

const SHORT_RUNS = 1000;
const LONG_RUNS = 60;

const DEFINITIONS: Readonly<Record<PromiseName, Definition>> = {
  'work-conserving': {
    ...{ usual: 0, least: 0 },
    setFor: (bound) => ({ rules: [workConserving(bound)], workload: forPlacement, runs: SHORT_RUNS }),
  },
  priority: {
    ...{ usual: 0, least: 0 },
    setFor: (bound) => ({ rules: [priorityOrder(bound)], workload: forPlacement, runs: SHORT_RUNS }),
  },
  'bounded-wait': {
    ...{ usual: 1000, least: 0 },
    setFor: (bound) => ({
      rules: [boundedWait(bound)],
      workload: (dice, cpus) => forShares(dice, cpus, 1 / 3),
      runs: LONG_RUNS,
    }),
  },
  fair: {
    ...{ usual: 200, least: 0 },
    setFor: (bound) => ({
      rules: [fair(bound)],
      workload: (dice, cpus) => forShares(dice, cpus, 0),
      judges: hasNoAffinity,
      scope: 'workloads with no affinity',
      runs: LONG_RUNS,
    }),
  },
  deadlines: {
    ...{ usual: 100, least: 1 },
    setFor: (percent) => ({
      rules: [deadlines(percent)],
      workload: (dice, cpus) => forDeadlines(dice, cpus, percent),
      judges: (workload, cpus) => isSchedulable(percent, workload, cpus),
      scope:
        'periodic threads that only run, are due at their next release, have no affinity, and keep within the bound',
      runs: 300,
    }),
  },
};

export const promiseNames = Object.keys(DEFINITIONS) as readonly PromiseName[];

/** A promise, such as `fair` or `fair=100`, as a set of rules. Any other text throws an error named `RuleError`. */
export function promiseOf(text: string): PromiseSet {
  const [, name, given] = /^([^=]*)(?:=(.*))?$/s.exec(text) as unknown as [string, PromiseName, string?];
  if (!promiseNames.includes(name))
    throw ruleError(`there is no promise "${name}". The promises are: ${promiseNames.join(', ')}`);
  const { usual, least, setFor } = DEFINITIONS[name];
  const bound = given === undefined ? usual : /^\d*\.?\d+(e[-+]?\d+)?$/.test(given) ? Number(given) : NaN;
  if (!(bound >= least && bound < Infinity)) {
    const unit = name === 'deadlines' ? 'a percentage' : 'a number of ticks';
    throw ruleError(`the bound in "${text}" must be ${unit}, ${least} or more, as in ${name}=${usual}`);
  }
  return { name, bound, ...setFor(bound) };
}
