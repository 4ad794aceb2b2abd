import { grade, type Grade } from '@pintos-ts/pintos-tests';
import { check as runChecks, judgeFailure } from '@pintos-ts/workbench/check';
import { join } from 'node:path';
import type { Judgement } from '@pintos-ts/testkit';
import type { KernelTestResult } from '../real-kernel/stock-tests.js';
import { refuseSimulatorOptions, type Context } from '../running/context.js';
import { UsageError } from '@pintos-ts/workbench/usage-error';
import { makeFolder, save } from '../system/files.js';
import { sayJson } from '../output/json.js';
import { color, say, warn } from '../output/terminal.js';
import { userModule } from '../loading/user-module.js';
import { pointerToRules } from './check-explain.js';

interface Options {
  readonly grade?: boolean;
  readonly kernel?: string;
  readonly qemu?: string;
  readonly json?: boolean;
  readonly outputDir?: string;
  readonly tests?: readonly string[];
}

export default async function check(context: Context, patterns: string[], options: Options): Promise<number> {
  if (options.outputDir !== undefined) makeFolder(options.outputDir);
  if (options.kernel !== undefined) {
    refuseSimulatorOptions(context, 'check --kernel', []);
    const { checkKernel } = await import('./check-kernel.js');
    return report(await checkKernel(options.kernel, patterns, options.qemu), new Map(), options);
  }
  if (options.qemu !== undefined) throw new UsageError('--qemu goes with --kernel');
  const results = await runChecks(context, { patterns, tests: options.tests?.map(userModule) });
  const judgements = new Map<KernelTestResult, Judgement>();
  for (const result of results) if (!result.passed) judgements.set(result, await judgeFailure(context, result.test));
  const status = await report(results, judgements, options);
  const pointer = pointerToRules(context, results);
  if (pointer) warn(pointer);
  return status;
}

async function report(
  results: readonly KernelTestResult[],
  judgements: ReadonlyMap<KernelTestResult, Judgement>,
  options: Options,
): Promise<number> {
  const failed = results.filter(({ passed }) => !passed).length;
  if (options.outputDir !== undefined) saveOutputs(options.outputDir, results);

  if (options.json) {
    sayJson({
      passed: results.length - failed,
      failed,
      tests: results.map((result) => {
        const { test, passed, fault } = result;
        const { rules, breach } = judgements.get(result) ?? {};
        return { name: test.name, passed, points: test.points, fault, rules, breach };
      }),
      grade: grade(results),
    });
  } else {
    for (const result of results) printVerdict(result, judgements.get(result)?.report);
    say(failed === 0 ? `All ${results.length} tests passed.` : `${failed} of ${results.length} tests failed.`);
    if (options.grade) await printGrade(grade(results));
  }
  return failed === 0 ? 0 : 1;
}

function printVerdict({ test, passed, fault }: KernelTestResult, judgement: string | undefined): void {
  say(`${passed ? color.green('pass') : color.red('FAIL')} tests/threads/${test.name}`);
  if (passed) return;
  const lines = [test.about, judgement, fault].filter((text) => text !== undefined);
  warn(`${test.name}: ${lines.join('\n')}`.replace(/^/gm, '    '));
}

async function printGrade({ groups, percent }: Grade): Promise<void> {
  const { table } = await import('../output/table.js');
  const rows = groups.map((row) => [
    row.group,
    `${row.points}/${row.maxPoints}`,
    `${row.percent.toFixed(1)}%`,
    `${row.maxPercent}%`,
  ]);
  say();
  say(table([['group', 'points', 'score', 'of'], ...rows, ['total', '', `${percent.toFixed(1)}%`, '100%']]));
}

function saveOutputs(folder: string, results: readonly KernelTestResult[]): void {
  for (const { test, passed, fault, run } of results) {
    save(join(folder, `${test.name}.output`), run.output);
    save(join(folder, `${test.name}.result`), passed ? 'PASS\n' : `FAIL\n${fault}\n`);
  }
}
