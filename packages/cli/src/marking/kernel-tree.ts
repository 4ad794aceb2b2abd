import { grade, selectTests } from '@pintos-ts/pintos-tests';
import type { ProbeResult } from '@pintos-ts/probe';
import { once } from 'node:events';
import { relative } from 'node:path';
import { text } from 'node:stream/consumers';
import type { Readable } from 'node:stream';
import { killGroup } from '../system/children.js';
import { findKernel } from '../real-kernel/tree.js';
import { LIMITS, unmarked, type Assignment, type Mark, type Policy, type RulesMark } from './mark.js';
import type { Start } from './processes.js';

interface Checked {
  readonly tests: readonly { readonly name: string; readonly passed: boolean; readonly fault: string }[];
}

/** What a command printed as JSON, or why it did not. */
type Answer<T> = { readonly data: T } | { readonly data?: undefined; readonly refusal: string };

const STOPPED = 'the tests were stopped before they had ended';

/** Marks a built PintOS tree by `check --kernel`, and judges it by `probe` if that is in it. */
export async function markTree(folder: string, tree: string, assignment: Assignment, start: Start): Promise<Mark> {
  const suite = assignment.suite.filter((test) => selectTests().includes(test));
  const qemu = assignment.qemu === undefined ? [] : ['--qemu', assignment.qemu];
  const checked = await ask<Checked>(['check', ...suite.map(({ name }) => name), '--kernel', tree, ...qemu], start);
  if (!checked.data) {
    const isGradersFault = checked.refusal.includes('--qemu') || checked.refusal === STOPPED;
    const [mark, failed] = [unmarked(checked.refusal), { kept: false, report: checked.refusal }];
    return isGradersFault ? mark : { ...mark, percent: 0, rules: { priority: failed, mlfqs: failed } };
  }
  const { tests } = checked.data;
  const probed = await ask<ProbeResult>(['probe', tree, ...qemu, ...(assignment.isHandout ? ['-handout'] : [])], start);
  const { path, newerSource } = findKernel(tree);
  const results = suite.map((test) => ({
    test,
    passed: tests.some(({ name, passed }) => passed && name === test.name),
  }));
  return {
    percent: grade(results, suite).percent,
    files: [relative(folder, path)],
    tests: tests.map(({ name, passed, fault }) => ({ name, passed, explanation: fault })),
    rules: { priority: rulesIn(probed, 'priority'), mlfqs: rulesIn(probed, 'mlfqs') },
    reasons: [
      ...(suite.length < assignment.suite.length
        ? ["--tests cannot run on a C kernel, so its mark is by PintOS's alone"]
        : []),
      ...(newerSource === undefined ? [] : [`${relative(folder, newerSource)} has changed since the kernel was built`]),
    ],
    warnings: [],
  };
}

function rulesIn(probed: Answer<ProbeResult>, policy: Policy): RulesMark {
  if (!probed.data) return { kept: null, report: `Not judged: ${probed.refusal}` };
  const findings = probed.data.findings.filter(({ sets }) => sets.some((name) => name.startsWith(policy)));
  const [first] = findings;
  if (first)
    return {
      kept: false,
      broken: `${first.rule}, ${first.title}`,
      report: findings.map(({ report }) => report).join('\n\n'),
    };
  const set = probed.data.sets.find(({ name }) => name.startsWith(policy));
  const verdict = set?.passed ? `It kept the rules in ${set.right} workloads.` : 'The probe could not judge it.';
  return { kept: set?.passed ? true : null, report: [verdict, ...(set?.notes ?? [])].join('\n') };
}

async function ask<T>(words: readonly string[], start: Start): Promise<Answer<T>> {
  const child = start([...words, '--json'], { stdio: ['ignore', 'pipe', 'pipe'] });
  // This signal lets it stop its QEMUs.
  const deadline = setTimeout(() => killGroup(child, 'SIGTERM'), LIMITS.secondsForKernel * 1000);
  const [output, errors] = await Promise.all([
    text(child.stdout as Readable),
    text(child.stderr as Readable),
    once(child, 'close'),
  ]);
  clearTimeout(deadline);
  if (output !== '') return { data: JSON.parse(output) as T };
  return { refusal: /^error: ([^]*)/m.exec(errors)?.[1]?.trim() ?? STOPPED };
}
