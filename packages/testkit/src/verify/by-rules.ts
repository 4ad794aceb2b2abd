import { defineWorkload } from '@pintos-ts/workload';
import type { Breach } from '../contract/breach.js';
import type { RuleBreach } from '../rules/breach.js';
import { Referee } from '../rules/referee.js';
import type { Rule, RuleSet } from '../rules/rule.js';
import { PATIENCE_MS, search, type Found } from '../search/search.js';
import type { Subject } from '../search/subject.js';
import { generated } from '../workloads/dice.js';
import { forEither } from '../workloads/hard-cases.js';
import { blamed, kindOfBreach } from './by-contract.js';
import type { Inquiry } from './options.js';
import { play } from './play.js';

type Fault = Breach | RuleBreach;

/** A fault that lies deeper shows at least as readily as its symptom did. */
const DEEPER_RUNS = 60;

export const isRuleBreach = (fault: Fault): fault is RuleBreach => 'statement' in fault;

/** Adds to `notes` what the rules remark on. */
export function searchRules(
  subject: Subject,
  set: RuleSet,
  inquiry: Inquiry,
  notes: Set<string>,
): Found<Fault> | undefined {
  const { seed, common } = inquiry;

  function searchBy(rules: readonly Rule[], runs: number, onRun: () => void): Found<Fault> | undefined {
    const found = search<Fault>({
      ...common,
      onRun,
      random: generated(set.workload ?? forEither, runs, seed),
      attempt(program, watched) {
        const referee = new Referee(subject, rules);
        const breakdown = play(referee, subject, program, watched);
        referee.notes.forEach((note) => notes.add(note));
        return breakdown ?? referee.breach;
      },
      kindOf: (fault) => (isRuleBreach(fault) ? fault.rule : kindOfBreach(fault)),
      isBreakdown: (fault) => !isRuleBreach(fault),
      survivor: (fault) => (isRuleBreach(fault) ? subject : undefined),
    });
    if (!found) return undefined;
    const { fault } = found;
    if (!isRuleBreach(fault)) return blamed({ ...found, fault }, subject, common.watchdog);
    const { restsOn = [] } = rules.find(({ name }) => name === fault.rule) as Rule;
    const deeper = restsOn.length > 0 ? searchBy(restsOn, DEEPER_RUNS, () => {}) : undefined;
    return deeper ?? withHistory({ ...found, fault }, rules);
  }

  function withHistory(found: Found<RuleBreach>, rules: readonly Rule[]): Found<RuleBreach> {
    const referee = new Referee(subject, rules).keepHistory();
    play(referee, subject, defineWorkload(found.workload).program, (work) => common.watchdog(work, PATIENCE_MS));
    return { ...found, fault: referee.breach ?? found.fault };
  }

  return searchBy(set.rules, inquiry.runs, common.onRun);
}
