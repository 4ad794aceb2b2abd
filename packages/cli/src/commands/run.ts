import type { Kernel, Program, RunResult } from '@pintos-ts/kernel-core';
import { tests, type PintosTest } from '@pintos-ts/pintos-tests';
import { closest } from 'fastest-levenshtein';
import { basename } from 'node:path';
import { choosesScheduler } from '@pintos-ts/workbench/flags';
import { loadProgram, refuseBadAffinity } from '@pintos-ts/workbench/programs';
import { programModule } from '../loading/user-module.js';
import type { Context } from '../running/context.js';
import { isFile } from '../system/files.js';
import { plain, say, warn, writeAtOnce } from '../output/terminal.js';
import type { TraceOptions } from '../running/tracing.js';
import { UsageError } from '@pintos-ts/workbench/usage-error';

interface Options extends TraceOptions {
  readonly chart?: boolean;
}

/** A replay names the lines at which threads were preempted, however late in the run. */
const REPLAY_CALL_SITES = 200_000;

type Runner = (kernel: Kernel, program: Program, name: string) => RunResult;

export default async function run(context: Context, target: string, options: Options): Promise<number> {
  const test = tests.find(({ name }) => target === name || target === `tests/threads/${name}`);
  if (!test && !isFile(target) && !/[./\\]/.test(target)) {
    const names = tests.map(({ name }) => name);
    throw new UsageError(`there is no test "${target}". Did you mean "${closest(target, names)}"?`);
  }
  const isTraced = options.trace !== undefined || options.chart || options.explain;
  const runner = isTraced ? await tracingRunner(context, target, options) : echo;
  if (test) return runTest(context, test, runner);
  const { build, program } = await loadProgram(context, programModule(target));
  const isReplay = context.machine.replay !== undefined;
  const callSites = isReplay ? REPLAY_CALL_SITES : undefined;
  const kernel = build.boot(context.flags, { timeLimit: context.timeLimit, callSites });
  const places = isReplay ? (await import('@pintos-ts/testkit/internal')).watchPlaces(kernel, true) : undefined;
  const result = runner(kernel, program, basename(target));
  refuseBadAffinity(target, result);
  const report = places?.().report;
  if (report) say(`\n${plain(report)}`);
  // In any other run, a deadlock that main has outlived is only a warning.
  const showsFinding = isReplay && result.deadlocked !== undefined;
  return result.outcome === 'finished' && !showsFinding ? 0 : 1;
}

function runTest({ build, flags, timeLimit, machine }: Context, test: PintosTest, runner: Runner): number {
  if ((machine.cpus ?? 1) > 1) throw new UsageError('the PintOS tests assume one CPU; leave out --cpus');
  const schedulerChosen = flags.some(choosesScheduler);
  const kernel = build.boot(schedulerChosen ? flags : [...flags, ...test.flags], {
    timeLimit: timeLimit ?? test.timeLimit,
  });
  const result = runner(kernel, test.main, test.name);
  const fault = test.judge(result);
  // The report of an unfinished run is on the console already.
  if (fault !== undefined) warn(`FAIL tests/threads/${test.name}${result.outcome === 'finished' ? `\n${fault}` : ''}`);
  return fault === undefined ? 0 : 1;
}

const echo: Runner = (kernel, program, name) => {
  // At once, because the program may go on to hang.
  kernel.on('print', ({ text }) => writeAtOnce('stdout', `${plain(text)}\n`));
  kernel.on('warning', ({ message }) => warn(`warning: ${message}`));
  return kernel.run(program, name);
};

async function tracingRunner(context: Context, target: string, options: Options): Promise<Runner> {
  const tracer = new (await import('../running/tracing.js')).Tracer(context, options, target);
  return (kernel, program, name) => {
    tracer.watch(kernel);
    // A closed pipe ends the process in the middle of the run. The trace so far is still written.
    const save = (): void => tracer.save();
    process.once('exit', save);
    const result = echo(kernel, program, name);
    process.off('exit', save);
    save();
    tracer.sayExplanation();
    if (options.chart) {
      say();
      tracer.sayChart();
    } else tracer.warnOfFindings();
    tracer.warnIfFull();
    return result;
  };
}
