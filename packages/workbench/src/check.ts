import type { SchedulerPlugin } from '@pintos-ts/kernel-core';
import { runTests, selectTests, type PintosTest, type TestResult } from '@pintos-ts/pintos-tests';
import type { Judgement, RuleSetName } from '@pintos-ts/testkit';
import { moduleOf, ownPlugins, type Bench } from './bench.js';
import { namesOf } from './plugins.js';
import { loadTests } from './tests.js';
import type { UserModule } from './user-module.js';

export interface CheckOptions {
  readonly patterns?: readonly string[];
  /** Files of further tests. */
  readonly tests?: readonly UserModule[];
  readonly onStart?: (test: PintosTest) => void;
  readonly onResult?: (result: TestResult) => void;
}

/** Runs the PintOS tests. */
export async function check({ build, flags, timeLimit }: Bench, options: CheckOptions = {}): Promise<TestResult[]> {
  const tests = await loadTests(options.tests ?? []);
  return selectTests(options.patterns, tests).map((test) => {
    options.onStart?.(test);
    const [result] = runTests(build, { flags, timeLimit, tests, patterns: [test.name] }) as [TestResult];
    options.onResult?.(result);
    return result;
  });
}

/** What the rules have to say of a test that failed. A run in which all pass does not load the judge. */
export async function judgeFailure({ build, flags, timeLimit }: Bench, test: PintosTest): Promise<Judgement> {
  const { judgeTest } = await import('@pintos-ts/testkit');
  return judgeTest(build, test, { flags, timeLimit });
}

/** Which schedulers the 27 tests run on, and how to test the user's others. */
export function whoseCode(bench: Bench): string[] {
  const tested = [...new Set([bench.flags, ['-mlfqs']].map((choice) => bench.build.schedulerFor(choice)))];
  const titleOf = (plugin: SchedulerPlugin): string =>
    moduleOf(bench, plugin)?.source ?? `the bundled ${plugin.name} scheduler`;
  const unused = ownPlugins(bench).filter((plugin) => !tested.includes(plugin));
  return [
    `Tested: ${[...new Set(tested.map(titleOf))].join(' and ')}.`,
    ...unused.map((plugin) => `To test ${titleOf(plugin)}, give the flag -sched=${plugin.name}.`),
  ];
}

/** The rules that a scheduler is held to, if it is named as one of PintOS's two. */
export function rulesFor(plugin: SchedulerPlugin, isHandout: boolean): RuleSetName | undefined {
  const name = (['priority', 'mlfqs'] as const).find((each) => namesOf(plugin).includes(each));
  return name && (isHandout ? `${name}-handout` : name);
}
