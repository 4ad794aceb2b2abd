import { grade, runTests, type Grade, type TestResult } from '@pintos-ts/pintos-tests';
import { join } from 'node:path';
import type { Context } from '../running/context.js';
import { makeFolder, save } from '../system/files.js';
import { sayJson } from '../output/json.js';
import { color, say, warn } from '../output/terminal.js';

interface Options {
  readonly grade?: boolean;
  readonly json?: boolean;
  readonly outputDir?: string;
}

export default async function check(context: Context, patterns: string[], options: Options): Promise<number> {
  const { build, flags, timeLimit } = context;
  if (options.outputDir !== undefined) makeFolder(options.outputDir);
  const results = runTests(build, { flags, patterns, timeLimit });
  const failed = results.filter(({ passed }) => !passed).length;
  if (options.outputDir !== undefined) saveOutputs(options.outputDir, results);

  if (options.json) {
    sayJson({
      passed: results.length - failed,
      failed,
      tests: results.map(({ test, passed, fault }) => ({ name: test.name, passed, points: test.points, fault })),
      grade: grade(results),
    });
  } else {
    results.forEach(printVerdict);
    say(failed === 0 ? `All ${results.length} tests passed.` : `${failed} of ${results.length} tests failed.`);
    if (options.grade) await printGrade(grade(results));
  }
  return failed === 0 ? 0 : 1;
}

function printVerdict({ test, passed, fault }: TestResult): void {
  say(`${passed ? color.green('pass') : color.red('FAIL')} tests/threads/${test.name}`);
  if (!passed) warn(`${test.name}: ${fault}`.replace(/^/gm, '    '));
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

function saveOutputs(folder: string, results: readonly TestResult[]): void {
  for (const { test, passed, fault, run } of results) {
    save(join(folder, `${test.name}.output`), run.output);
    save(join(folder, `${test.name}.result`), passed ? 'PASS\n' : `FAIL\n${fault}\n`);
  }
}
