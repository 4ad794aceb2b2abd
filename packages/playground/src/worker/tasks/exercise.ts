import type { KernelBuild } from '@pintos-ts/kernel-core';
import { grade } from '@pintos-ts/pintos-tests';
import { check as runChecks, judgeFailure, type Verdict } from '@pintos-ts/workbench/check';
import { whoseCode } from '@pintos-ts/workbench/whose-code';
import type { Checked, Inspection, Job, Progress } from '../../jobs/jobs.js';
import { panicOf } from '../loading/problems.js';
import { benchOf, extraTestsOf } from './bench.js';
import { momentOf, Recording } from './timeline.js';

export async function check(job: Job<'check'>, progress: Progress): Promise<Checked> {
  const bench = await benchOf(job, progress);
  const results = await runChecks(bench, {
    tests: extraTestsOf(job.settings, progress),
    onStart: ({ name }) => progress.doing(`running ${name}`),
    onResult: ({ test, passed, run }) => progress.verdict({ test: test.name, passed, panic: panicOf(run) }),
  });
  return { percent: grade(results).percent, notes: whoseCode(bench, results) };
}

/** Runs one test again, to record it and to judge it by the rules. */
export async function inspect(job: Job<'inspect'>, progress: Progress): Promise<Inspection> {
  const bench = await benchOf(job, progress);
  const { build } = bench;
  const recording = new Recording();
  const recorded: KernelBuild = { ...build, boot: (...given) => recording.watch(build.boot(...given)) };
  progress.doing(`running ${job.settings.test}`);
  const results = await runChecks(
    { ...bench, build: recorded },
    { patterns: [job.settings.test], tests: extraTestsOf(job.settings, progress) },
  );
  const [verdict] = results as [Verdict];
  const { test, fault, run } = verdict;
  progress.doing(`judging ${test.name} by the rules`);
  const judgement = await judgeFailure(bench, verdict);
  const breach = judgement?.breach;
  const moment = breach && momentOf(breach, build.boot(recording.kernels[0]?.flags), test.main, test.name);
  return {
    about: test.about ?? '',
    rule: breach ?? judgement?.report,
    fault,
    output: run?.output ?? '',
    timeline: recording.timeline(test.name, moment),
    panic: panicOf(run),
  };
}
