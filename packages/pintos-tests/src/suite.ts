import type { Kernel, KernelBuild, RunResult } from '@pintos-ts/kernel-core';
import { closest } from 'fastest-levenshtein';
import { alarmTests } from './cases/alarm.js';
import * as nested from './cases/donate-nested.js';
import * as donate from './cases/donate.js';
import { loadTests } from './cases/mlfqs-load.js';
import { shareTests } from './cases/mlfqs-share.js';
import * as priority from './cases/priority.js';
import type { PintosTest } from './test.js';

/** The 27 tests, in the order of `make check`. */
export const tests: readonly PintosTest[] = [
  ...alarmTests,
  priority.change,
  donate.one,
  donate.multiple,
  donate.multiple2,
  nested.nest,
  nested.sema,
  donate.lower,
  priority.fifo,
  priority.preempt,
  priority.sema,
  priority.condvar,
  nested.chain,
  ...loadTests,
  ...shareTests,
];

export interface SuiteOptions {
  /** Boot flags. Each goes to the schedulers that have it, and `-sched` to the 18 tests that boot without `-mlfqs`. */
  readonly flags?: readonly string[];
  /**
   * Which tests to run; by default, all. A pattern is a test's name, a part of some names (`donate`), or a name with
   * `*` for any text. One that matches nothing throws an error named `UnknownTestError`.
   */
  readonly patterns?: readonly string[];
  /** Simulated seconds, in place of each test's own limit. */
  readonly timeLimit?: number;
}

export interface TestResult {
  readonly test: PintosTest;
  readonly passed: boolean;
  /** A diff, a table of actual against expected, or the kernel's report. Empty if the test passed. */
  readonly fault: string;
  readonly run: RunResult;
}

export function selectTests(patterns: readonly string[] = []): PintosTest[] {
  const chosen = new Set(patterns.flatMap(matching));
  return tests.filter((test) => patterns.length === 0 || chosen.has(test));
}

export function runTests(build: KernelBuild, options: SuiteOptions = {}): TestResult[] {
  const chosen = selectTests(options.patterns);
  const boot = booter(build, options);
  return chosen.map((test) => runTest(boot(test), test));
}

export function runTest(kernel: Kernel, test: PintosTest): TestResult {
  const run = kernel.run(test.main, test.name);
  const fault = test.judge(run);
  return { test, passed: fault === undefined, fault: fault ?? '', run };
}

/** Checks the flags, and returns a function that boots the right kernel for each test. */
export function booter(build: KernelBuild, { flags = [], timeLimit }: SuiteOptions): (test: PintosTest) => Kernel {
  // A build without the advanced scheduler can still take the other 18 tests.
  const advanced = build.schedulers.some(({ name, aliases }) => name === 'mlfqs' || aliases?.includes('mlfqs'));
  const names = [build.schedulerFor(flags).name, ...(advanced ? ['mlfqs'] : [])];
  const [plain, mlfqs] = build.dealFlags([...new Set(['-q', ...flags])], names);
  return (test) =>
    build.boot(test.group === 'mlfqs' ? (mlfqs ?? test.flags) : plain, {
      timeLimit: timeLimit ?? test.timeLimit,
      callSites: 0,
    });
}

function matching(given: string): PintosTest[] {
  const pattern = given.replace(/^tests\/threads\//, '');
  const exact = tests.filter(({ name }) => name === pattern);
  const escaped = pattern.replace(/[^\w*]/g, '\\$&').replace(/\*+/g, '.*');
  const wildcard = new RegExp(pattern.includes('*') ? `^${escaped}$` : escaped);
  const found = exact.length > 0 ? exact : tests.filter(({ name }) => wildcard.test(name));
  if (found.length > 0) return found;
  const nearest = closest(
    pattern,
    tests.map(({ name }) => name),
  );
  throw Object.assign(new Error(`no test matches "${given}". Did you mean "${nearest}"?`), {
    name: 'UnknownTestError',
  });
}
