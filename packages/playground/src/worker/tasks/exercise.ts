import type { KernelBuild } from '@pintos-ts/kernel-core';
import type { Bench } from '@pintos-ts/workbench/bench';
import { bundledSchedulers } from '@pintos-ts/workbench/bundled';
import { check as runChecks, judgeFailure, type Verdict } from '@pintos-ts/workbench/check';
import { bundledPercent, ownGrade, whyNoCredit } from '@pintos-ts/workbench/marks';
import { BUNDLED, isOwnWork, schedulerNameFor, whoseCode } from '@pintos-ts/workbench/whose-code';
import type { Checked, Inspection, Job, Progress, Standing } from '../../jobs/jobs.js';
import { FileError, panicOf } from '../loading/problems.js';
import { benchOf, extraTestsOf } from './bench.js';
import { momentOf, Recording } from './timeline.js';

/** On an assignment's page, no bundled scheduler stands in for one that the student has not written. */
const hasNoScheduler = ({ source }: Verdict): boolean => source === BUNDLED && bundledSchedulers().length === 0;

const noneNamed = (name: string): string => `None of your files is a scheduler named ${name}`;

function standingOf(verdict: Verdict): Standing {
  if (verdict.trouble === 'skipped' || hasNoScheduler(verdict)) return 'skipped';
  return !verdict.passed ? 'failed' : isOwnWork(verdict) ? 'passed' : 'bundled';
}

export async function check(job: Job<'check'>, progress: Progress): Promise<Checked> {
  const bench = await benchOf(job, progress);
  const results = await runChecks(bench, {
    tests: extraTestsOf(job.settings, progress),
    onStart: ({ name }) => progress.doing(`running ${name}`),
    onResult: (verdict) =>
      progress.verdict({ test: verdict.test.name, standing: standingOf(verdict), panic: panicOf(verdict.run) }),
  });
  const ran = results.filter((verdict) => !hasNoScheduler(verdict));
  return {
    percent: ownGrade(results).percent,
    bundledPercent: bundledPercent(ran),
    notes: [...whoseCode(bench, ran), ...onMissing(bench, results.filter(hasNoScheduler))],
  };
}

function onMissing({ flags }: Bench, unrun: readonly Verdict[]): string[] {
  const names = unrun.map(({ test }) => schedulerNameFor(test, flags));
  return [...new Set(names)].map((name) => {
    const { length } = names.filter((each) => each === name);
    return `${noneNamed(name)}, so ${length} test${length === 1 ? '' : 's'} could not run.`;
  });
}

/** Runs one test again, to record it and to judge it by the rules. */
export async function inspect(job: Job<'inspect'>, progress: Progress): Promise<Inspection> {
  // The warnings already stand above the list of tests.
  const bench = await benchOf(job, { ...progress, warn() {} });
  const { build } = bench;
  const recording = new Recording();
  const recorded: KernelBuild = { ...build, boot: (...given) => recording.watch(build.boot(...given)) };
  const [verdict] = (await runChecks(
    { ...bench, build: recorded },
    {
      patterns: [job.settings.test],
      tests: extraTestsOf(job.settings, progress),
      onStart: ({ name }) => progress.doing(`running ${name}`),
    },
  )) as [Verdict];
  const { test, fault, run, source } = verdict;
  if (hasNoScheduler(verdict)) throw new FileError(`${noneNamed(schedulerNameFor(test, bench.flags))}.`);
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
