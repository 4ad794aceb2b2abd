import type { SchedulerPlugin } from '@pintos-ts/kernel-core';
import type { WorkloadData } from '@pintos-ts/workload';
import { describeBreach, type Breach } from '../contract/breach.js';
import { ruleSetOf, type RuleSetName } from '../pintos/sets.js';
import { promiseOf, type StatedPromise } from '../promises/sets.js';
import { describeRuleBreach, type RuleBreach } from '../rules/breach.js';
import type { RuleSet } from '../rules/rule.js';
import type { Found } from '../search/search.js';
import type { Machine } from '../search/subject.js';
import { searchContract } from './by-contract.js';
import { isRuleBreach, searchRules, type Remarks } from './by-rules.js';
import { DEFAULT_RUNS } from './machines.js';
import { Inquiry, type VerifyOptions } from './options.js';

export interface Reproduction {
  /** The smallest workload found that shows the failure. */
  readonly workload: WorkloadData;
  /** Which of your own `workloads` that came from. */
  readonly source?: number;
  /** How many CPUs it needs, if more than one. */
  readonly cpus?: number;
  /** The timer interrupts per second that it needs, if not 100. */
  readonly frequency?: number;
  /** Set if shrinking was turned off, or stopped at its budget, which is about ten seconds of work. */
  readonly partlyShrunk?: true;
}

export interface Verification<Fault = Breach> {
  /** The workloads tried, up to the first failure. */
  readonly runs: number;
  /** The breach, and how to bring it about. */
  readonly failure: (Fault & Reproduction) | undefined;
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

export interface PromiseOptions extends Partial<RuleOptions> {
  /** Each is judged in turn, on workloads of its own. One that is unknown or malformed is an error named `RuleError`. */
  readonly promises: readonly StatedPromise[];
}

/** A breach of a rule has a `statement`, and one of the contract has `methods`. */
export interface RuleVerification extends Verification<Breach | RuleBreach> {
  /** On a pass: where the scheduler makes another choice than the bundled one, of those that the rules leave open. */
  readonly notes: readonly string[];
  /**
   * On a pass: the greatest value that each promise or rule measured, by its name. For `deadlines` that is the heaviest
   * load that was met, as a percentage of the bound. Absent if none measures anything.
   */
  readonly worst?: Readonly<Record<string, number>>;
}

/** With rules, the contract's own workloads are this share of the runs: the rules' workloads would show most faults too. */
const CONTRACT_SHARE = 0.2;

/** Holds a scheduler to the contract, which suits any policy, and to any `rules` and `promises`, over seeded random workloads. */
export function verify(plugin: SchedulerPlugin, options: RuleOptions | PromiseOptions): RuleVerification;
export function verify(plugin: SchedulerPlugin, options?: VerifyOptions): Verification;
export function verify(
  plugin: SchedulerPlugin,
  options: Partial<PromiseOptions> = {},
): Verification<Breach | RuleBreach> {
  const subject = { plugin, flags: options.flags ?? [] };
  const inquiry = new Inquiry([subject], options);
  const { rules, promises } = options;
  if (rules === undefined && promises === undefined)
    return verdict(searchContract(subject, inquiry), inquiry, describeFault);

  if (promises !== undefined && !Array.isArray(promises))
    throw new TypeError("promises must be a list, such as ['fair']");
  const sets = rules === undefined ? [] : [ruleSetOf(rules)];
  const promised = (promises ?? []).map(promiseOf);
  for (const set of [...sets, ...promised]) checkMachine(set, inquiry.machine);
  if (promised.length > 0 && subject.flags.some((flag) => flag.startsWith('-jitter')))
    throw new RangeError('promises judge kernel calls that take no time: leave out -jitter');
  const remarks: Remarks = { notes: new Set(), worst: new Map() };
  const byContract = (count: number): Found<Breach> | undefined =>
    searchContract(subject, inquiry, count, { ...inquiry.common, onRun() {} });
  // One run comes first, so that a plugin that cannot even boot is told so.
  let found: Found<Breach | RuleBreach> | undefined = byContract(1);
  for (const set of sets) found ??= searchRules(subject, set, inquiry, remarks);
  for (const set of promised) found ??= asPromise(searchRules(subject, set, inquiry, remarks));
  found ??= byContract(Math.ceil((inquiry.runs ?? DEFAULT_RUNS) * CONTRACT_SHARE));

  const worst = found ? [] : [...remarks.worst].map(([rule, value]) => [rule, Number(value.toFixed(6))] as const);
  const verification: RuleVerification = {
    ...verdict(found, inquiry, describeFault),
    notes: found ? [] : [...remarks.notes].sort(),
    ...(worst.length > 0 && { worst: Object.fromEntries(worst) }),
  };
  return verification;
}

const asPromise = (found: Found<Breach | RuleBreach> | undefined): typeof found =>
  found && isRuleBreach(found.fault) ? { ...found, fault: { ...found.fault, isPromise: true } } : found;

function checkMachine({ rules }: RuleSet, { cpus = 1, switchCost, migrationCost }: Machine): void {
  if (cpus > 1 && rules.some(({ multiCpu }) => multiCpu === false))
    throw new RangeError('these rules judge one CPU: leave out cpus');
  if (switchCost || (migrationCost && (cpus > 1 || rules.some(({ multiCpu }) => multiCpu))))
    throw new RangeError('rules and promises judge switches that cost nothing: leave out switchCost and migrationCost');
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
