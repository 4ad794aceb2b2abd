import type { RuleSetName } from '@pintos-ts/testkit';
import { accountsFor, isCrash, type Fault } from '../judge/fault.js';
import { judge, type Verdict } from '../judge/judge.js';
import type { Run } from '../log/run.js';
import type { Evidence } from '../report/finding.js';
import { guessAt } from '../report/guesses.js';
import { numbersOf, type SetResult } from '../report/result.js';
import { callsIn, sizeOf, textOf, type Policy, type Workload } from '../workloads/workload.js';
import { PARTS, type Part } from './unwritten.js';

export const policyOf = (set: RuleSetName): Policy => (set.startsWith('mlfqs') ? 'mlfqs' : 'priority');

/** Two faults that would get the same title and advice are told once. Crashes are told apart by where they happen. */
const isSameBug = (known: Fault, fault: Fault): boolean =>
  accountsFor(known, fault) ||
  (!isCrash(fault) && known.symptom === fault.symptom && guessAt(known).rank === guessAt(fault).rank);

export interface Suspicion {
  readonly fault: Fault;
  readonly verdict: Verdict;
}

/** The judging of one rule set, wherever its logs come from. */
export class Inquiry {
  readonly policy: Policy;
  readonly notes: string[] = [];
  /** Nothing more can be learnt until what has been found is mended. */
  isClosed = false;
  private readonly name: RuleSetName;
  /** Shared by the sets, since one bug often shows under both. */
  private readonly evidence: Evidence[];
  private readonly rules: Set<number>;
  private readonly missing = new Set<Part['name']>();
  private readonly verdicts: Verdict[] = [];
  private readonly confirmed = new Set<Verdict>();

  constructor(name: RuleSetName, evidence: Evidence[]) {
    this.name = name;
    this.policy = policyOf(name);
    this.evidence = evidence;
    this.rules = new Set(numbersOf(name));
  }

  /** Whether sleeps are out of the question. They may be slow, too. */
  get lacksSleep(): boolean {
    return this.missing.has('sleep');
  }

  judge(run: Run): Verdict {
    return judge(run, this.rules);
  }

  /** Looks for parts that are not written. Each must show in every one of these runs of its workload. */
  checkBasics(runs: readonly Run[]): void {
    for (const part of PARTS) {
      const own = runs.filter(({ workload }) => textOf(workload) === textOf(part.workload));
      const isAsked = part.name !== 'donation' || (this.rules.has(7) && !this.missing.has('priorities'));
      if (!isAsked || this.missing.has(part.name) || (part.onlyWithout && !this.missing.has(part.onlyWithout)))
        continue;
      const sightings = own.map((run) => run.ending.kind === 'ended' && !run.isDisturbed && part.seen(run.entries));
      if (own[0] && sightings.every(Boolean)) this.lack(part, own[0], sightings[0] as string);
    }
    if (this.missing.has('donation')) this.rules.delete(7);
    if (this.missing.has('priorities') || this.missing.has('mlfqs')) this.close('Nothing else was judged.');
    else if (this.lacksSleep && this.policy === 'mlfqs')
      this.close('Nothing was judged: a sleeper that is ready counts in the load.');
    else if (this.lacksSleep) this.notes.push('Workloads that sleep were left out.');
    if (this.missing.has('donation')) this.notes.push('Rule 7 was left out.');
  }

  close(note: string): void {
    this.isClosed = true;
    this.notes.push(note);
  }

  suits(workload: Workload): boolean {
    return !this.isClosed && !(this.lacksSleep && callsIn(workload).has('sleep'));
  }

  /** Judges and counts these runs. Returns their faults, the plainest first. */
  hear(runs: readonly Run[]): Suspicion[] {
    const verdicts = runs.filter(({ workload }) => this.suits(workload)).map((run) => this.judge(run));
    this.verdicts.push(...verdicts);
    const doubt = ({ fault }: Suspicion): number =>
      100 * (fault.alternatives?.length ?? 0) + fault.circumstances.length;
    return verdicts
      .flatMap((verdict) => verdict.faults.map((fault) => ({ fault, verdict })))
      .sort((a, b) => doubt(a) - doubt(b) || sizeOf(a.verdict.run.workload) - sizeOf(b.verdict.run.workload));
  }

  /** Whether a finding already covers this fault. If so, `verdict` counts as wrong. */
  isKnown(fault: Fault, verdict: Verdict): boolean {
    const readings = [fault, ...(fault.alternatives ?? [])];
    const known = this.evidence.find((each) => readings.some((reading) => isSameBug(each.fault, reading)));
    if (known && !known.sets.includes(this.name)) known.sets.push(this.name);
    if (known) this.confirmed.add(verdict);
    return known !== undefined;
  }

  /** `original` is the workload that the finding was shrunk from. */
  add({ fault, verdict }: Suspicion, original = verdict): void {
    if (!this.isKnown(fault, original)) this.evidence.push({ fault, verdict, sets: [this.name] });
    this.confirmed.add(original);
    if (isCrash(fault) && fault.entry < 0) this.close('Nothing else could be judged.');
  }

  get result(): SetResult {
    const { name, verdicts, notes } = this;
    const kept = verdicts.filter(({ faults, isInconclusive }) => faults.length === 0 && !isInconclusive);
    const seenAtWork = numbersOf(name).filter((rule) => kept.some(({ tested }) => tested.includes(rule)));
    const wrong = this.confirmed.size + this.missing.size;
    const inconclusive = verdicts.length - kept.length - this.confirmed.size;
    const passed = wrong === 0 && !this.isClosed && kept.length > inconclusive;
    return { name, passed, right: kept.length, wrong, inconclusive, seenAtWork, notes };
  }

  private lack({ name, title, rule, required }: Part, run: Run, seen: string): void {
    this.missing.add(name);
    const known = this.evidence.find((each) => each.title === title);
    if (known) return void known.sets.push(this.name);
    const fault: Fault = {
      rule,
      symptom: 'unwritten',
      circumstances: [],
      entry: run.entries.length - 1,
      seen,
      required,
    };
    this.evidence.push({ fault, verdict: this.judge(run), sets: [this.name], title });
  }
}
