import { ruleSets, type RuleSetName } from '@pintos-ts/testkit';
import { accountsFor } from '../judge/fault.js';
import { counted } from '../judge/words.js';
import { findingOf, type Evidence, type Finding } from './finding.js';
import { guessAt } from './guesses.js';

export interface ProbeResult {
  /** No finding, and every set was judged. */
  readonly passed: boolean;
  /** The everyday ones first. */
  readonly findings: readonly Finding[];
  readonly sets: readonly SetResult[];
  /** What the sets say, and what a pass leaves unsaid, for people to read. */
  readonly summary: string;
}

export interface SetResult {
  readonly name: RuleSetName;
  readonly passed: boolean;
  /** How many workloads kept the rules, broke one, and were neither. */
  readonly right: number;
  readonly wrong: number;
  readonly inconclusive: number;
  /** The rules that had something to decide in a workload that kept them. */
  readonly seenAtWork: readonly number[];
  /** What was not judged, and why. */
  readonly notes: readonly string[];
}

export const numbersOf = (set: RuleSetName): number[] =>
  ruleSets[set].rules.flatMap(({ number }) => number ?? []).sort((a, b) => a - b);

const UNSEEN =
  'Not seen from outside: races inside a call, semaphores in interrupt handlers, and a wrong value that is put right before any thread reads it or runs by it. A pass is no proof.';

export function resultOf(evidence: readonly Evidence[], sets: readonly SetResult[]): ProbeResult {
  const rankOf = ({ fault, title }: Evidence): number => (title === undefined ? guessAt(fault).rank : -1);
  // A finding may turn out to be a special case of a later one.
  const distinct = evidence.filter(
    ({ fault }, index) => !evidence.slice(index + 1).some((later) => accountsFor(later.fault, fault)),
  );
  const findings = distinct.sort((a, b) => rankOf(a) - rankOf(b)).map(findingOf);
  const passed = findings.length === 0 && sets.every((set) => set.passed);
  const last =
    findings.length > 0 ? 'One bug can hide another, so probe again after mending these.' : passed ? UNSEEN : '';
  return { passed, findings, sets, summary: [...sets.flatMap(linesOf), last].join('\n').trimEnd() };
}

function linesOf({ name, passed, right, wrong, inconclusive, seenAtWork, notes }: SetResult): string[] {
  const counts = `${counted(right, 'workload')} kept the rules, ${wrong} did not, and ${inconclusive} could not be judged`;
  const unseen = numbersOf(name).filter((rule) => !seenAtWork.includes(rule));
  const rules = `Rules seen at work: ${seenAtWork.join(', ') || 'none'}.${unseen.length > 0 ? ` Never put to the test: ${unseen.join(', ')}.` : ''}`;
  const word = passed ? 'pass' : wrong > 0 ? 'FAIL' : 'none';
  return [`${word} ${name}: ${counts}.`, ...[...(passed ? [rules] : []), ...notes].map((line) => `     ${line}`)];
}
