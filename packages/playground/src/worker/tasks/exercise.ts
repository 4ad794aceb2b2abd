import type { KernelBuild } from '@pintos-ts/kernel-core';
import { selectTests, type PintosTest } from '@pintos-ts/pintos-tests';
import { ownPlugins, type Bench } from '@pintos-ts/workbench/bench';
import { bundledSchedulers } from '@pintos-ts/workbench/bundled';
import { check as runChecks, judgeFailure, type Verdict } from '@pintos-ts/workbench/check';
import { counted } from '@pintos-ts/workbench/counted';
import { declares } from '@pintos-ts/workbench/flags';
import { bundledPercent, ownGrade, testsThatCount, whyNoCredit } from '@pintos-ts/workbench/marks';
import { loadTests } from '@pintos-ts/workbench/tests';
import { SourceError } from '@pintos-ts/workbench/user-module';
import { isOwnWork, moduleFor, schedulerNameFor, whoseCode } from '@pintos-ts/workbench/whose-code';
import type { Checked, Inspection, Job, Progress, Standing } from '../../jobs/jobs.js';
import { panicOf } from '../loading/problems.js';
import { benchOf, extraTestsOf } from './bench.js';
import { momentOf, Recording } from './timeline.js';

function standingOf(verdict: Verdict): Standing {
  if (verdict.trouble === 'skipped') return 'skipped';
  return !verdict.passed ? 'failed' : isOwnWork(verdict) ? 'passed' : 'bundled';
}

/** On an assignment's page, no bundled scheduler stands in for one that the student has not written. */
function missingFor(bench: Bench, test: PintosTest): string | undefined {
  if (bundledSchedulers().length > 0 || moduleFor(bench, test)) return undefined;
  return `None of your files is a scheduler named ${schedulerNameFor(test, bench.flags)}`;
}

/** As under `grade -handout`, a scheduler that has that flag is given it. */
async function exerciseBench(job: Job<'check' | 'inspect'>, progress: Progress): Promise<Bench> {
  const bench = await benchOf(job, progress);
  const isWanted = job.settings.handout && ownPlugins(bench).some((plugin) => declares(plugin, '-handout'));
  return isWanted && !bench.flags.includes('-handout') ? { ...bench, flags: [...bench.flags, '-handout'] } : bench;
}

export async function check(job: Job<'check'>, progress: Progress): Promise<Checked> {
  const bench = await exerciseBench(job, progress);
  const tests = extraTestsOf(job.settings, progress);
  const suite = await testsThatCount(await loadTests(tests), job.settings.handout);
  const [runnable, unrun] = [
    suite.filter((test) => !missingFor(bench, test)),
    suite.filter((test) => missingFor(bench, test)),
  ];
  if (runnable.length === 0 && bench.modules.length === 0) throw new SourceError('None of your files is a scheduler.');

  const results = await runChecks(bench, {
    tests,
    patterns: runnable.map(({ name }) => name),
    onStart: ({ name }) => progress.doing(`running ${name}`),
    onResult: (verdict) =>
      progress.verdict({ test: verdict.test.name, standing: standingOf(verdict), panic: panicOf(verdict.run) }),
  });
  for (const { name } of unrun) progress.verdict({ test: name, standing: 'skipped' });
  const reasons = unrun.map((test) => missingFor(bench, test));
  const onUnrun = [...new Set(reasons)].map((reason) => {
    const { length } = reasons.filter((each) => each === reason);
    return `${reason}, so ${counted(length, 'test')} could not run.`;
  });
  return {
    percent: ownGrade(results, suite).percent,
    bundledPercent: bundledPercent(results, suite),
    notes: [...whoseCode(bench, results), ...onUnrun],
  };
}

/** Runs one test again, to record it and to judge it by the rules. */
export async function inspect(job: Job<'inspect'>, progress: Progress): Promise<Inspection> {
  // The warnings already stand above the list of tests.
  const bench = await exerciseBench(job, { ...progress, warn() {} });
  const tests = extraTestsOf(job.settings, progress);
  const patterns = [job.settings.test];
  const missing = missingFor(bench, selectTests(patterns, await loadTests(tests))[0] as PintosTest);
  if (missing) throw new SourceError(`${missing}.`);

  const { build } = bench;
  const recording = new Recording();
  const recorded: KernelBuild = { ...build, boot: (...given) => recording.watch(build.boot(...given)) };
  const [verdict] = (await runChecks(
    { ...bench, build: recorded },
    {
      patterns,
      tests,
      onStart: ({ name }) => progress.doing(`running ${name}`),
    },
  )) as [Verdict];
  const { test, fault, run, source } = verdict;
  progress.doing(`judging ${test.name} by the rules`);
  const judgement = await judgeFailure(bench, verdict);
  const breach = judgement?.breach;
  const moment = breach && momentOf(breach, build.boot(recording.kernels[0]?.flags), test.main, test.name);
  return {
    about: test.about ?? '',
    standing: standingOf(verdict),
    whose: whyNoCredit(verdict) ?? `It ran on ${source}.`,
    rule: breach ?? judgement?.report,
    fault,
    output: run?.output ?? '',
    timeline: recording.timeline(test.name, moment),
    panic: panicOf(run),
  };
}
