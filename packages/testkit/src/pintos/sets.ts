import { checkedSet, ruleError } from '../rules/check-set.js';
import type { Rule, RuleSet } from '../rules/rule.js';
import { aimedAtMlfqs, longAtMlfqs } from '../workloads/aimed-mlfqs.js';
import { aimedAtPriority } from '../workloads/aimed-priority.js';
import { SECOND } from '../workloads/builder.js';
import { clockCases } from '../workloads/clock.js';
import { forMlfqs, forPriority } from '../workloads/hard-cases.js';
import { mlfqsCases } from '../workloads/mlfqs-cases.js';
import { fromScripts } from '../workloads/scripts.js';
import { veterans } from '../workloads/veteran.js';
import { basePriority } from './base-priority.js';
import { donation } from './donation.js';
import { giveWayAlways, giveWayOnCall } from './give-way.js';
import { loadAverage, recentCpu } from './mlfqs/figures.js';
import { nothingElse, priorityFormula } from './mlfqs/priorities.js';
import { highestFirst, wakeTheHighest } from './order.js';
import { roundRobin } from './round-robin.js';

export type RuleSetName = 'priority' | 'mlfqs' | 'priority-handout' | 'mlfqs-handout';

function ruleSet(name: RuleSetName): RuleSet {
  const handout = name.endsWith('-handout');
  const mlfqs = name.startsWith('mlfqs');
  const inFull = (...rules: Rule[]): Rule[] => (handout ? [] : rules);
  // The more particular rule of two goes first.
  const numbers = mlfqs ? [loadAverage, recentCpu, nothingElse, priorityFormula] : [...inFull(donation), basePriority];
  const turns = [highestFirst, giveWayOnCall({ handout, mlfqs }), ...inFull(giveWayAlways, wakeTheHighest), roundRobin];
  const rules = [...numbers, ...turns];
  const aimed = mlfqs ? fromScripts([...aimedAtMlfqs, ...longAtMlfqs], SECOND - 20) : fromScripts(aimedAtPriority);
  const fixed = [...aimed, ...veterans(), ...clockCases()].map((workload) => ({ workload }));
  const cases = [...fixed, ...(mlfqs ? mlfqsCases : [])];
  return { name, rules, workload: mlfqs ? forMlfqs : forPriority, cases };
}

/** What any correct PintOS scheduler does, in full and as far as the course handout asks. */
export const ruleSets: Readonly<Record<RuleSetName, RuleSet>> = {
  priority: ruleSet('priority'),
  mlfqs: ruleSet('mlfqs'),
  'priority-handout': ruleSet('priority-handout'),
  'mlfqs-handout': ruleSet('mlfqs-handout'),
};

export function ruleSetOf(given: RuleSetName | RuleSet): RuleSet {
  if (typeof given !== 'string') return checkedSet(given);
  if (Object.hasOwn(ruleSets, given)) return ruleSets[given];
  throw ruleError(`there is no rule set "${given}". The sets are: ${Object.keys(ruleSets).join(', ')}`);
}
