import type { Program } from '@pintos-ts/kernel-core';
import { defineWorkload, type Workload, type WorkloadData } from '@pintos-ts/workload';
import type { Breach } from '../contract/breach.js';
import { hasReadings, retold } from '../pintos/mlfqs/retell.js';
import type { RuleBreach } from '../rules/breach.js';
import { Referee } from '../rules/referee.js';
import type { Rule, RuleSet } from '../rules/rule.js';
import { PATIENCE_MS, search, type Found, type Lead } from '../search/search.js';
import type { Machine, Subject } from '../search/subject.js';
import { forAnyPolicy } from '../workloads/any-policy.js';
import { generated, type Dice } from '../workloads/dice.js';
import { forEither, forReadings } from '../workloads/hard-cases.js';
import { blamed, kindOfBreach } from './by-contract.js';
import { defaultRuns, stagesFor } from './machines.js';
import type { Inquiry } from './options.js';
import { play } from './play.js';

type Fault = Breach | RuleBreach;

/** A fault that lies deeper shows at least as readily as its symptom did. */
const DEEPER_RUNS = 60;
/** Enough for a scheduler to show how it reads the 4.4BSD rules. */
const READING_RUNS = 24;

export const isRuleBreach = (fault: Fault): fault is RuleBreach => 'statement' in fault;

/** What the rules have to say, short of a breach. */
export interface Remarks {
  readonly notes: Set<string>;
  /** By the rule's name. */
  readonly worst: Map<string, number>;
}

/** Workloads to try on one machine. */
interface Batch {
  readonly machine: Machine & { readonly cpus: number };
  readonly own: readonly Workload[];
  /** Whether they count as runs. */
  readonly counts: boolean;
  workloads(most: number): Iterable<WorkloadData>;
}

export function searchRules(
  subject: Subject,
  set: RuleSet,
  inquiry: Inquiry,
  remarks: Remarks,
): Found<Fault> | undefined {
  /** The first fault, or the deepest that lies behind it. */
  function leadIn(batch: Batch, placed: Subject, rules: readonly Rule[], isDeeper = false): Lead<Fault> | undefined {
    const lead = search<Fault>({
      ...inquiry.common,
      ...((isDeeper || !batch.counts) && { onRun() {} }),
      machine: batch.machine,
      own: batch.own,
      random: batch.workloads(isDeeper ? DEEPER_RUNS : Infinity),
      attempt(workload, watched) {
        if (set.judges && !set.judges(workload.data(), batch.machine.cpus)) return undefined;
        const referee = new Referee(placed, rules);
        const breakdown = play(referee, placed, workload.program, watched);
        for (const note of referee.notes) remarks.notes.add(note);
        for (const [rule, value] of referee.worst)
          remarks.worst.set(rule, Math.max(value, remarks.worst.get(rule) ?? value));
        return breakdown ?? referee.breach;
      },
      kindOf: (fault) => (isRuleBreach(fault) ? fault.rule : kindOfBreach(fault)),
      isBreakdown: (fault) => !isRuleBreach(fault),
      survivor: (fault) => (isRuleBreach(fault) ? placed : undefined),
    });
    if (!lead || !isRuleBreach(lead.fault)) return lead;
    const { restsOn = [] } = rules.find(({ name }) => name === lead.fault.rule) as Rule;
    const deeper = restsOn.length > 0 ? leadIn(batch, placed, restsOn, true) : undefined;
    const { fault } = lead;
    return deeper ?? { fault, shrink: () => told(lead.shrink() as Found<RuleBreach>, placed, rules, inquiry) };
  }

  const batches = batchesOf(subject, set, inquiry);
  for (const note of notesOnScope(set, batches)) remarks.notes.add(note);
  for (const batch of batches) {
    const placed = inquiry.place(subject, batch.machine);
    const found = leadIn(batch, placed, set.rules)?.shrink();
    if (!found) continue;
    const { fault } = found;
    return isRuleBreach(fault) ? found : blamed({ ...found, fault }, placed, inquiry.common.watchdog);
  }
  return undefined;
}

/** A pass must not seem to cover one of the caller's workloads that the rules do not speak of. */
function notesOnScope({ name, judges, scope }: RuleSet, batches: readonly Batch[]): string[] {
  const sizes = batches.filter(({ own }) => own.length > 0).map(({ machine }) => machine.cpus);
  return (batches[0]?.own ?? []).flatMap((own, source) => {
    const leftOut = sizes.filter((cpus) => judges && !judges(own.data(), cpus));
    if (leftOut.length === 0) return [];
    const where =
      leftOut.length < sizes.length ? ` on ${leftOut.join(' or ')} CPU${leftOut.join() === '1' ? '' : 's'}` : '';
    return `Your workload ${source + 1} is not judged by ${name}${where}.${scope ? ` That is only for ${scope}.` : ''}`;
  });
}

const usualWorkload = (dice: Dice, cpus: number): WorkloadData =>
  cpus > 1 && dice.chance(0.5) ? forAnyPolicy(dice, cpus) : forEither(dice);

/** The random workloads on each machine, and then the set's own cases. */
function batchesOf(subject: Subject, set: RuleSet, inquiry: Inquiry): Batch[] {
  const { cpus = set.rules.every(({ multiCpu }) => multiCpu) ? undefined : 1 } = inquiry.machine;
  const usual = defaultRuns(set, cpus);
  const { runs: count = usual, seed } = inquiry;
  const generate = set.workload ?? usualWorkload;
  const random = stagesFor([subject], { ...inquiry.machine, cpus }, count).map(({ machine, runs }): Batch => ({
    ...{ machine, own: inquiry.common.own, counts: true },
    workloads: (most) => generated((dice) => generate(dice, machine.cpus), Math.min(most, runs), seed),
  }));
  const cases = (count < usual ? [] : (set.cases ?? [])).map(({ workload, frequency }): Batch => ({
    ...{ machine: { ...inquiry.machine, cpus: cpus ?? 1, frequency }, own: [], counts: false },
    workloads: () => [workload],
  }));
  return [...random, ...cases];
}

/** Runs the shrunk workload once more, to say what led up to the breach. */
function told(found: Found<RuleBreach>, subject: Subject, rules: readonly Rule[], inquiry: Inquiry): Found<RuleBreach> {
  function judge(by: readonly Rule[], program: Program): RuleBreach | undefined {
    const referee = new Referee(subject, by).keepHistory();
    play(referee, subject, program, (work) => inquiry.common.watchdog(work, PATIENCE_MS));
    return referee.breach;
  }
  const { program } = defineWorkload(found.workload);
  const fault = judge(rules, program) ?? found.fault;
  if (!hasReadings(fault, rules)) return { ...found, fault };
  const survey = (rule: Rule): void => {
    for (const data of generated(forReadings, READING_RUNS, 0)) judge([rule], defineWorkload(data).program);
  };
  return { ...found, fault: retold(fault, survey, (by) => judge(by, program)) };
}
