import type { KernelBuild } from '@pintos-ts/kernel-core';
import { ruleSets, type RuleSetName } from '@pintos-ts/testkit';
import { record, toHtml } from '@pintos-ts/trace';
import { defineWorkload, type WorkloadData } from '@pintos-ts/workload';
import type { Fault } from '../judge/fault.js';
import type { Verdict } from '../judge/judge.js';
import { cTestOf } from './c-test.js';
import { guessAt } from './guesses.js';
import { traceOf } from './retelling.js';
import { storyOf } from './story.js';
import { withClosers, workloadDataOf } from './workload-file.js';

/** One bug of a real kernel. */
export interface Finding {
  readonly rule: number | 'panic' | 'hang';
  readonly title: string;
  /** The rule sets under which it showed. The story is from the first. */
  readonly sets: readonly RuleSetName[];
  /** It is a whole part of the exercise that is missing. */
  readonly unwritten: boolean;
  /** A table of the calls that each thread made, in order. */
  readonly story: readonly string[];
  readonly seen: string;
  readonly required: string;
  /** Where such a bug usually is. */
  readonly guess: string | undefined;
  /** All of the above and the rule, for people to read. */
  readonly report: string;
  /** Things to study it with. `build` has right schedulers, to draw beside the kernel's run. */
  exhibits(build: KernelBuild): Exhibits;
}

export interface Exhibits {
  /** A timeline page. */
  readonly html: string;
  /** The same threads, for the simulator, and the flags to boot it with. */
  readonly workload: WorkloadData;
  readonly flags: readonly string[];
  /** A PintOS test that shows the bug by itself. */
  readonly c: string;
}

/** A fault that has been confirmed. */
export interface Evidence {
  readonly fault: Fault;
  readonly verdict: Verdict;
  readonly sets: RuleSetName[];
  /** For a part that is not written. */
  readonly title?: string;
}

export function findingOf({ fault, verdict, sets, title: given }: Evidence): Finding {
  const { rule, seen, required } = fault;
  const { title, where: guess } = given === undefined ? guessAt(fault) : { title: given, where: undefined };
  const story = storyOf(verdict.run, fault);
  const earlier = given === undefined ? verdict.faults.find((other) => other.entry < fault.entry) : undefined;
  const report = [
    `${title} (${sets.join(', ')})`,
    '',
    ...story.map((line) => `  ${line}`),
    '',
    `  Seen:     ${seen}`,
    `  Required: ${required}`,
    ...(earlier ? [`  This had already gone wrong, earlier in the run: ${earlier.seen}`] : []),
    ...(typeof rule === 'number' && given === undefined ? [`  ${ruleText(sets[0] as RuleSetName, rule)}`] : []),
    ...otherAccountsOf(fault).map((other) => `  The log would be the same if this had happened instead: ${other}`),
    ...(guess === undefined ? [] : [`  A guess at where to look: ${guess}`]),
  ].join('\n');
  const exhibits = (build: KernelBuild): Exhibits => exhibitsOf({ fault, verdict, sets }, title, build);
  return { rule, title, sets, unwritten: given !== undefined, story, seen, required, guess, report, exhibits };
}

/** Those of the same kind are worth telling only if they are as likely. */
function otherAccountsOf({ alternatives = [], symptom, circumstances, seen }: Fault): string[] {
  const likely = alternatives.filter(
    (other) => other.symptom !== symptom || other.circumstances.length >= circumstances.length,
  );
  return [...new Set(likely.map((other) => other.seen))].filter((other) => other !== seen);
}

function ruleText(set: RuleSetName, number: number): string {
  const rule = ruleSets[set].rules.find((rule) => rule.number === number);
  return `Rule ${number}, ${rule?.name}: ${rule?.statement}`;
}

function exhibitsOf({ fault, verdict: { run, state }, sets }: Evidence, title: string, build: KernelBuild): Exhibits {
  const flags = [...(run.policy === 'mlfqs' ? ['-mlfqs'] : []), ...(sets[0]?.endsWith('-handout') ? ['-handout'] : [])];
  const data = workloadDataOf(run, `${title}. ${fault.seen}`);
  const kernel = build.boot(flags, { frequency: run.frequency });
  const right = record(kernel);
  const { outcome } = kernel.run(defineWorkload(data).program);
  const real = state && traceOf(run, state, run.entries[fault.entry]);
  return {
    html: toHtml(real ? [real.trace, right] : right, { title, after: real?.length }),
    workload: outcome === 'finished' ? data : withClosers(data, run),
    flags,
    c: cTestOf(run, fault, title),
  };
}
