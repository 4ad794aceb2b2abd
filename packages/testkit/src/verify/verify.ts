import type { SchedulerPlugin } from '@pintos-ts/kernel-core';
import type { WorkloadData } from '@pintos-ts/workload';
import { describeBreach, type Breach } from '../contract/breach.js';
import { ruleSetOf, type RuleSetName } from '../pintos/sets.js';
import { describeRuleBreach, type RuleBreach } from '../rules/breach.js';
import type { RuleSet } from '../rules/rule.js';
import type { Found } from '../search/search.js';
import { searchContract } from './by-contract.js';
import { isRuleBreach, searchRules } from './by-rules.js';
import { Inquiry, type VerifyOptions } from './options.js';

export interface Verification<Fault = Breach> {
  /** The workloads tried, up to the first failure. */
  readonly runs: number;
  /**
   * The breach, the smallest workload found that shows it, which of your own `workloads` that came from, and how many
   * CPUs it needs, if more than one.
   */
  readonly failure:
    (Fault & { readonly workload: WorkloadData; readonly source?: number; readonly cpus?: number }) | undefined;
  /** The failure, for people to read. Empty if there is none. */
  readonly report: string;
  /**
   * On a pass: the ticks that CPUs idled while a thread that may run there was ready, which is no breach, and the ticks
   * that they worked. Absent if none was wasted, unless several `cpus` were asked for.
   */
  readonly wasted?: number;
  readonly busy?: number;
}

export interface RuleOptions extends VerifyOptions {
  /** An unknown name, a malformed set, or a rule that throws is an error named `RuleError`. */
  readonly rules: RuleSetName | RuleSet;
}

/** A breach of a rule has a `statement`, and one of the contract has `methods`. */
export interface RuleVerification extends Verification<Breach | RuleBreach> {
  /** On a pass: where the scheduler makes another choice than the bundled one, of those that the rules leave open. */
  readonly notes: readonly string[];
}

/** With rules, the contract's own workloads are this share of the runs: the rules' workloads would show most faults too. */
const CONTRACT_SHARE = 0.2;

/** Holds a scheduler to the contract, which suits any policy, and to `rules` if given, over seeded random workloads. */
export function verify(plugin: SchedulerPlugin, options: RuleOptions): RuleVerification;
export function verify(plugin: SchedulerPlugin, options?: VerifyOptions): Verification;
export function verify(plugin: SchedulerPlugin, options: Partial<RuleOptions> = {}): Verification<Breach | RuleBreach> {
  const subject = { plugin, flags: options.flags ?? [] };
  const inquiry = new Inquiry([subject], options);
  if (options.rules === undefined) return verdict(searchContract(subject, inquiry), inquiry, describeFault);

  const { runs, common, machine } = inquiry;
  if ((machine.cpus ?? 1) > 1 || machine.switchCost) {
    throw new RangeError('rules judge one CPU, on which a switch costs nothing: leave out cpus and switchCost');
  }
  const set = ruleSetOf(options.rules);
  const notes = new Set<string>();
  const byContract = (count: number): Found<Breach> | undefined =>
    searchContract(subject, inquiry, count, { ...common, onRun() {} });
  // One run comes first, so that a plugin that cannot even boot is told so.
  const found =
    byContract(1) ?? searchRules(subject, set, inquiry, notes) ?? byContract(Math.ceil(runs * CONTRACT_SHARE));
  const verification: RuleVerification = {
    ...verdict(found, inquiry, describeFault),
    notes: found ? [] : [...notes].sort(),
  };
  return verification;
}

export function verdict<Fault>(
  found: Found<Fault> | undefined,
  { done, time, machine }: Inquiry,
  describe: (fault: Fault) => string,
): Verification<Fault> {
  if (!found) {
    const isTold = time.wasted > 0 || (time.busy > 0 && machine.cpus !== undefined);
    return { runs: done, failure: undefined, report: '', ...(isTold && time) };
  }
  const { fault, ...place } = found;
  return { runs: done, failure: { ...fault, ...place }, report: describe(fault) };
}

function describeFault(fault: Breach | RuleBreach): string {
  if (!isRuleBreach(fault)) return describeBreach(fault);
  const history = fault.history.map((line) => `  ${line}`);
  return [describeRuleBreach(fault), ...(history.length > 0 ? ['', 'What led up to it:', ...history] : [])].join('\n');
}
