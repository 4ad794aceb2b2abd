import { flagsForEach, type Kernel, type KernelBuild, type RunResult } from '@pintos-ts/kernel-core';
import { closest } from 'fastest-levenshtein';
import { alarmTests } from './cases/alarm.js';
import * as nested from './cases/donate-nested.js';
import * as donate from './cases/donate.js';
import { loadTests } from './cases/mlfqs-load.js';
import { shareTests } from './cases/mlfqs-share.js';
import * as priority from './cases/priority.js';
import { badTest, checkExtraTests, faultIn } from './extra.js';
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
  /** Your own tests, which run after the 27. One that is malformed, or whose name is taken, throws a `BadTestError`. */
  readonly tests?: readonly PintosTest[];
}

export interface TestResult {
  readonly test: PintosTest;
  readonly passed: boolean;
  /** A diff, a table of actual against expected, or the kernel's report. Empty if the test passed. */
  readonly fault: string;
  readonly run: RunResult;
  /** All of `SuiteOptions.tests`, so that `grade` knows of those that a pattern left out. */
  readonly extraTests?: readonly PintosTest[];
}

/** The tests that `runTests` would run for those `patterns` and extra `tests`. */
export function selectTests(patterns: readonly string[] = [], extra: readonly PintosTest[] = []): PintosTest[] {
  checkExtraTests(extra, tests);
  const suite = [...tests, ...extra];
  const chosen = new Set(patterns.flatMap((pattern) => matching(suite, pattern)));
  return suite.filter((test) => patterns.length === 0 || chosen.has(test));
}

export function runTests(build: KernelBuild, options: SuiteOptions = {}): TestResult[] {
  const chosen = selectTests(options.patterns, options.tests);
  const boot = booter(build, options);
  const extra = options.tests?.length ? { extraTests: options.tests } : {};
  return chosen.map((test) => ({ ...runTest(boot(test), test), ...extra }));
}

export function runTest(kernel: Kernel, test: PintosTest): TestResult {
  const run = kernel.run(test.main, test.name);
  const fault = faultIn(run, test);
  return { test, passed: fault === undefined, fault: fault ?? '', run };
}

const CHOICE = /^-(mlfqs$|sched=)/;

/** Checks the flags, and returns a function that boots the right kernel for each test. */
export function booter(build: KernelBuild, { flags = [], timeLimit }: SuiteOptions): (test: PintosTest) => Kernel {
  // A build without the advanced scheduler can still take the other 18 tests.
  const advanced = build.schedulers.some(({ name, aliases }) => name === 'mlfqs' || aliases?.includes('mlfqs'));
  const names = [build.schedulerFor(flags).name, ...(advanced ? ['mlfqs'] : [])];
  const given = [...new Set(['-q', ...flags])];
  const [plain = [], mlfqs] = flagsForEach(build, given, names);
  const flagsFor = (test: PintosTest): string[] => {
    const own = test.flags.filter((flag) => !CHOICE.test(flag));
    const chooses = own.length < test.flags.length;
    if (!chooses && test.group !== 'mlfqs') return [...plain, ...own];
    if (mlfqs && test.flags.every((flag) => flag === '-mlfqs')) return mlfqs;
    const flagLists = flagsForEach(build, given, [...names, chooses ? build.schedulerFor(test.flags).name : 'mlfqs']);
    return [...(flagLists.at(-1) ?? []), ...own];
  };
  const boot = (test: PintosTest): Kernel => {
    try {
      return build.boot(flagsFor(test), { timeLimit: timeLimit ?? test.timeLimit, callSites: 0 });
    } catch (error) {
      const isOwnFlag = !tests.includes(test) && test.flags.length > 0 && (error as Error).name === 'BootError';
      throw isOwnFlag
        ? badTest(test.name, `cannot boot with ${test.flags.join(' ')}: ${(error as Error).message}`)
        : error;
    }
  };
  return (test) => withOneCpu(boot(test));
}

function withOneCpu(kernel: Kernel): Kernel {
  if (!(kernel.cpus > 1)) return kernel;
  const message = `the PintOS tests assume one CPU, and this kernel has ${kernel.cpus}; leave out --cpus or the option cpus`;
  throw Object.assign(new Error(message), { name: 'BootError' });
}

function matching(suite: readonly PintosTest[], given: string): PintosTest[] {
  const pattern = given.replace(/^tests\/threads\//, '');
  const exact = suite.filter(({ name }) => name === pattern);
  const escaped = pattern.replace(/[^\w*]/g, '\\$&').replace(/\*+/g, '.*');
  const wildcard = new RegExp(pattern.includes('*') ? `^${escaped}$` : escaped);
  const found = exact.length > 0 ? exact : suite.filter(({ name }) => wildcard.test(name));
  if (found.length > 0) return found;
  const nearest = closest(
    pattern,
    suite.map(({ name }) => name),
  );
  throw Object.assign(new Error(`no test matches "${given}". Did you mean "${nearest}"?`), {
    name: 'UnknownTestError',
  });
}
