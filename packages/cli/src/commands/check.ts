import { grade, type Grade } from '@pintos-ts/pintos-tests';
import { check as runChecks, explain, judgeFailure, type Verdict } from '@pintos-ts/workbench/check';
import { bundledPercent, ownGrade } from '@pintos-ts/workbench/marks';
import { isCode } from '@pintos-ts/workbench/sources';
import { UsageError } from '@pintos-ts/workbench/usage-error';
import { whoseCode } from '@pintos-ts/workbench/whose-code';
import { join } from 'node:path';
import { userModule } from '../loading/user-module.js';
import { saveReports, type ReportFiles } from '../marking/autograder.js';
import { percentText } from '../marking/mark.js';
import { withConsoleMuted } from '../output/console.js';
import { sayJson } from '../output/json.js';
import { color, say, warn } from '../output/terminal.js';
import { commandLine, sharedOptions } from '../running/command-line.js';
import { refuseSimulatorOptions, type Context } from '../running/context.js';
import { checkWritable, isFile, makeFolder, save } from '../system/files.js';
import { watchdog } from '../system/watchdog.js';
import { inOneLine, pointerToRules, type Result } from './check-explain.js';

interface Options extends ReportFiles {
  readonly grade?: boolean;
  readonly kernel?: string;
  readonly qemu?: string;
  readonly json?: boolean;
  readonly outputDir?: string;
  readonly tests?: readonly string[];
}

export default async function check(context: Context, patterns: string[], options: Options): Promise<number> {
  const { kernel, qemu, tests = [] } = options;
  const file = patterns.find((pattern) => isCode(pattern) || (pattern.includes('.') && isFile(pattern)));
  if (file !== undefined)
    throw new UsageError(`${file} is a file, not the name of a test. Did you mean --plugin ${file}?`);
  if (options.outputDir !== undefined) makeFolder(options.outputDir);
  for (const report of [options.junit, options.gradescope]) if (report !== undefined) checkWritable(report);

  const results: Result[] = [];
  function record(result: Result): void {
    if (!options.json)
      printVerdict(
        result,
        results.every(({ passed }) => passed),
      );
    results.push(result);
  }
  if (kernel !== undefined) {
    refuseSimulatorOptions(
      context,
      'check --kernel works on a real kernel',
      options.gradescope === undefined ? [] : ['-handout'],
    );
    const { checkKernel } = await import('./check-kernel.js');
    for (const result of await checkKernel(kernel, patterns, qemu)) record({ ...result, source: kernel, borrowed: [] });
  } else {
    if (qemu !== undefined) throw new UsageError('--qemu goes with --kernel');
    const isForMarks = options.gradescope !== undefined;
    const onResult = async (verdict: Verdict): Promise<void> =>
      record({ ...verdict, judgement: await withConsoleMuted(() => judgeFailure(context, verdict)) });
    await runChecks(context, { patterns, tests: tests.map(userModule), watchdog, onResult, isForMarks });
  }

  const hasPlugins = context.modules.length > 0;
  const notes = hasPlugins ? whoseCode(context, results) : [];
  await summarise(results, options, hasPlugins);
  const explained = results.map((result) => ({ ...result, explanation: explain(result, result.judgement) }));
  const { unloaded = [] } = context;
  await saveReports(options, explained, { notes, unloaded, isHandout: context.flags.includes('-handout') });

  const [first, second] = results.filter(({ passed, trouble }) => !passed && trouble !== 'skipped');
  if (second && !options.json) {
    const others = [
      ...tests.flatMap((each) => ['--tests', each]),
      ...(kernel === undefined ? [] : ['--kernel', kernel]),
    ];
    const words = ['check', second.test.name, ...context.flags, ...sharedOptions(context), ...others];
    notes.push(`To see a failure in full, name its test: ${commandLine(words)}`);
  }
  for (const note of [...notes, ...pointerToRules(context, results)]) warn(note);
  for (const reason of unloaded) warn(`error: ${reason}`);
  return unloaded.length > 0 ? 2 : first ? 1 : 0;
}

function printVerdict(result: Result, isInFull: boolean): void {
  const { test, passed, judgement } = result;
  say(`${passed ? color.green('pass') : color.red('FAIL')} tests/threads/${test.name}`);
  if (passed) return;
  warn(`${test.name}: ${isInFull ? explain(result, judgement) : inOneLine(result)}`.replace(/^/gm, '    '));
}

async function summarise(results: readonly Result[], options: Options, hasPlugins: boolean): Promise<void> {
  const failed = results.filter(({ passed }) => !passed).length;
  if (options.outputDir !== undefined) saveOutputs(options.outputDir, results);
  if (options.json) {
    const tests = results.map(({ test, passed, fault, source, borrowed, trouble, judgement }) => ({
      ...{ name: test.name, passed, points: test.points, fault, source, trouble },
      ...{ borrowed: borrowed.length > 0 ? borrowed : undefined, rules: judgement?.rules, breach: judgement?.breach },
    }));
    const score = { ...grade(results), bundledPercent: bundledPercent(results) };
    return sayJson({ passed: results.length - failed, failed, tests, grade: score });
  }
  say(failed === 0 ? `All ${results.length} tests passed.` : `${failed} of ${results.length} tests failed.`);
  if (!options.grade) return;
  const [whole, bundled] = [grade(results), bundledPercent(results)];
  await printGrade(whole);
  if (hasPlugins)
    say(
      `Bundled schedulers earned ${percentText(bundled)}, and your own code ${percentText(ownGrade(results).percent)}.`,
    );
}

async function printGrade(whole: Grade): Promise<void> {
  const { table } = await import('../output/table.js');
  const rows = whole.groups.map((row) => [
    row.group,
    `${row.points}/${row.maxPoints}`,
    percentText(row.percent),
    `${row.maxPercent}%`,
  ]);
  say();
  say(table([['group', 'points', 'score', 'of'], ...rows, ['total', '', percentText(whole.percent), '100%']]));
}

function saveOutputs(folder: string, results: readonly Result[]): void {
  for (const { test, passed, fault, run } of results) {
    save(join(folder, `${test.name}.output`), run?.output ?? '');
    save(join(folder, `${test.name}.result`), passed ? 'PASS\n' : `FAIL\n${fault}\n`);
  }
}
