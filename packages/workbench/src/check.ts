import type { RunResult, SchedulerPlugin } from '@pintos-ts/kernel-core';
import { runTests, selectTests, type PintosTest, type TestResult } from '@pintos-ts/pintos-tests';
import type { Judgement, RuleSetName, VerifyOptions } from '@pintos-ts/testkit';
import type { Bench } from './bench.js';
import { declares } from './flags.js';
import { isEndlessLoop } from './modules/loop-guard.js';
import { namesOf } from './plugins.js';
import { loadTests } from './tests.js';
import { isUsageError } from './usage-error.js';
import type { UserModule } from './user-module.js';
import { BUNDLED, moduleFor, refuseUnusedPlugins, schedulerFor, type Authorship } from './whose-code.js';

export interface Verdict extends Omit<TestResult, 'run'>, Authorship {
  /** Absent if it was skipped, did not boot, or had to be stopped from outside. */
  readonly run?: RunResult;
}

export interface CheckOptions extends Pick<VerifyOptions, 'watchdog'> {
  readonly patterns?: readonly string[];
  /** Files of further tests. */
  readonly tests?: readonly UserModule[];
  /** A mark must not depend on which tests come first, so for one, none is skipped. */
  readonly isForMarks?: boolean;
  readonly onStart?: (test: PintosTest) => void;
  readonly onResult?: (verdict: Verdict) => unknown;
}

const MOST_HANGS = 3;
/** How long a plugin may loop at one instant of the kernel's, at first and once it is known to hang. */
const PATIENCE_MS = [1000, 100] as const;
/** How often a test is booted to run it, and at most to judge it. */
const BOOTS = { run: 1, judge: 6 };

/** Runs the PintOS tests. */
export async function check(given: Bench, options: CheckOptions = {}): Promise<Verdict[]> {
  const extraTests = await loadTests(options.tests ?? []);
  refuseUnusedPlugins(given, selectTests([], extraTests));
  const bench = withoutIdleHandout(given);
  const verdicts: Verdict[] = [];
  for (const test of selectTests(options.patterns, extraTests)) {
    const module = moduleFor(bench, test);
    const loaded = module?.file.loaded;
    const source = module?.source ?? BUNDLED;
    const hangs = verdicts.filter((each) => each.source === source && each.trouble === 'hung').length;
    options.onStart?.(test);
    await module?.prepare(BOOTS.run);
    loaded?.takeBorrowed();
    module?.limitLoops(PATIENCE_MS[hangs === 0 ? 0 : 1]);
    const outcome: Outcome =
      hangs >= MOST_HANGS && !options.isForMarks
        ? { passed: false, fault: `Skipped, since ${hangs} tests have hung in ${source}.`, trouble: 'skipped' }
        : runTest(bench, test, extraTests, options);
    const verdict = { ...outcome, test, extraTests, source, borrowed: loaded?.takeBorrowed() ?? [] };
    verdicts.push(verdict);
    await options.onResult?.(verdict);
  }
  return verdicts;
}

type Outcome = Pick<Verdict, 'passed' | 'fault' | 'run' | 'trouble'>;

function runTest(bench: Bench, test: PintosTest, tests: PintosTest[], options: CheckOptions): Outcome {
  const { watchdog, isForMarks } = options;
  const { build, flags, timeLimit } = bench;
  // The watchdog is for what hangs outside a plugin's own loops, and leaves a slow plugin ample time.
  const seconds = 5 + test.timeLimit / 20;
  let outcome: Outcome = { passed: false, fault: `It had not ended after ${seconds} seconds.`, trouble: 'hung' };
  function run(): void {
    try {
      [outcome] = runTests(build, { flags, timeLimit, tests, patterns: [test.name] }) as [TestResult];
    } catch (error) {
      // A scheduler that cannot be made is bad input, but must not cost the marks of the other.
      const fault = isUsageError(error) && error.message.startsWith('create() ') ? error.message : undefined;
      if (fault === undefined || !(isForMarks || isEndlessLoop(fault))) throw error;
      outcome = { passed: false, fault };
    }
    if (isEndlessLoop(outcome.fault)) outcome = { ...outcome, trouble: 'hung' };
  }
  if (watchdog && (bench.modules.length > 0 || tests.length > 0)) watchdog(run, seconds * 1000);
  else run();
  return outcome;
}

/** A plugin need not have the flag to do the handout's exercise. `whoseCode` says that it has not. */
function withoutIdleHandout(bench: Bench): Bench {
  const tested = selectTests().map((test) => schedulerFor(bench, test));
  const isIdle = bench.modules.length > 0 && !tested.some((plugin) => declares(plugin, '-handout'));
  return isIdle ? { ...bench, flags: bench.flags.filter((flag) => flag !== '-handout') } : bench;
}

/** What the rules have to say of a test that failed. A run in which all pass does not load the judge. */
export async function judgeFailure(
  bench: Bench,
  { test, passed, trouble, run }: Verdict,
): Promise<Judgement | undefined> {
  if (passed || trouble || !run) return undefined;
  const { judgeTest } = await import('@pintos-ts/testkit');
  await moduleFor(bench, test)?.prepare(BOOTS.judge);
  return judgeTest(bench.build, test, withoutIdleHandout(bench));
}

/** All that there is to say of a failure. */
export function explain({ test, passed, fault }: Omit<Verdict, 'run'>, judgement: Judgement | undefined): string {
  return passed ? '' : [test.about, judgement?.report, fault].filter((text) => text !== undefined).join('\n');
}

/** The rules that a scheduler is held to, if it is named as one of PintOS's two. */
export function rulesFor(plugin: SchedulerPlugin, isHandout: boolean): RuleSetName | undefined {
  const name = (['priority', 'mlfqs'] as const).find((each) => namesOf(plugin).includes(each));
  return name && (isHandout ? `${name}-handout` : name);
}
