import type { Kernel } from '@pintos-ts/kernel-core';
import { tests, type PintosTest } from '@pintos-ts/pintos-tests';
import { closest } from 'fastest-levenshtein';
import { basename } from 'node:path';
import { choosesScheduler, type Context } from '../context.js';
import { isFile } from '../files.js';
import { plain, say, warn } from '../terminal.js';
import { UsageError } from '../usage-error.js';

export default async function run(context: Context, target: string): Promise<number> {
  const test = tests.find(({ name }) => target === name || target === `tests/threads/${name}`);
  if (test) return runTest(context, test);
  if (!isFile(target) && !/[./\\]/.test(target)) {
    throw new UsageError(
      `there is no test "${target}". Did you mean "${closest(
        target,
        tests.map(({ name }) => name),
      )}"?`,
    );
  }
  const kernel = echoing(context.build.boot(context.flags, { timeLimit: context.timeLimit }));
  const { loadProgram } = await import('../user-module.js');
  return kernel.run(await loadProgram(target), basename(target)).outcome === 'finished' ? 0 : 1;
}

function runTest({ build, flags, timeLimit }: Context, test: PintosTest): number {
  const schedulerChosen = flags.some(choosesScheduler);
  const kernel = build.boot(schedulerChosen ? flags : [...flags, ...test.flags], {
    timeLimit: timeLimit ?? test.timeLimit,
  });
  const result = echoing(kernel).run(test.main, test.name);
  const fault = test.judge(result);
  // The report of an unfinished run is on the console already.
  if (fault !== undefined) warn(`FAIL tests/threads/${test.name}${result.outcome === 'finished' ? `\n${fault}` : ''}`);
  return fault === undefined ? 0 : 1;
}

function echoing(kernel: Kernel): Kernel {
  return kernel.on('print', ({ text }) => say(plain(text)));
}
