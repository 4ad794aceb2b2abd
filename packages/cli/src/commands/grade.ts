import { testsThatCount } from '@pintos-ts/workbench/marks';
import { loadTests } from '@pintos-ts/workbench/tests';
import { UsageError } from '@pintos-ts/workbench/usage-error';
import { existsSync, readdirSync, statSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import { findModule } from '../loading/find.js';
import { userModule } from '../loading/user-module.js';
import { feedback, percentOf } from '../marking/feedback.js';
import { markTree } from '../marking/kernel-tree.js';
import { POLICIES, roundedScore, unmarked, type Assignment, type Mark, type RulesMark } from '../marking/mark.js';
import { withProcesses } from '../marking/processes.js';
import { markFiles } from '../marking/scheduler-files.js';
import { sayCsv } from '../output/csv.js';
import { sayJson } from '../output/json.js';
import { table } from '../output/table.js';
import { oneLine, plain, say, warn } from '../output/terminal.js';
import { treeWithin } from '../real-kernel/tree.js';
import { refuseSimulatorOptions, type Context } from '../running/context.js';
import { locate, makeFolder, save, withPath } from '../system/files.js';

interface Options {
  readonly tests?: readonly string[];
  readonly qemu?: string;
  readonly csv?: boolean;
  readonly json?: boolean;
  readonly outputDir?: string;
}

type Marks = readonly (readonly [name: string, mark: Mark])[];

export default async function grade(context: Context, folder: string, options: Options): Promise<number> {
  const { tests = [], qemu, outputDir } = options;
  refuseSimulatorOptions(context, 'grade runs each submission as it is', ['-handout']);
  const isHandout = context.flags.includes('-handout');
  const suite = await testsThatCount(await loadTests(tests.map(userModule)), isHandout);
  const names = submissionsIn(folder, outputDir);
  if (outputDir !== undefined) makeFolder(outputDir);

  const program = qemu !== undefined && /[/\\]/.test(qemu) ? locate(qemu) : qemu;
  const assignment = { suite, testFiles: tests.map(findModule), isHandout, qemu: program };
  const marks = await markAll(locate(folder), names, assignment, (name, mark) => {
    if (outputDir !== undefined) save(join(outputDir, `${name}.txt`), plain(feedback(name, mark)));
  });
  if (options.json) sayJson({ handout: isHandout, submissions: marks.map(asData) });
  else if (options.csv) printCsv(marks);
  else printTable(marks);
  return marks.every(([, { percent }]) => percent !== null) ? 0 : 1;
}

/** A zip from an old Windows may hold a name that is not UTF-8, by which Node cannot find it again. */
const isMisread = (name: string): boolean => name.includes('\ufffd');

function submissionsIn(folder: string, outputDir: string | undefined): string[] {
  const names = withPath('open', folder, (located) => readdirSync(located))
    .filter((name) => !/^(\.git|__MACOSX|node_modules)$/.test(name))
    .filter((name) => outputDir === undefined || locate(join(folder, name)) !== locate(outputDir))
    .sort(new Intl.Collator('en', { numeric: true }).compare);
  const isFolder = (name: string): boolean =>
    statSync(locate(join(folder, name)), { throwIfNoEntry: false })?.isDirectory() ?? isMisread(name);
  const loose = names.filter((name) => !isFolder(name) && !name.startsWith('.'));
  if (!names.some(isFolder)) throw new UsageError(`${folder} has no folder in it. Give each submission one of its own`);
  if (loose.length > 0) warn(`warning: these are no folders, so they get no mark: ${loose.map(oneLine).join(', ')}`);
  return names.filter(isFolder);
}

/** Scheduler files are marked several at once. A C kernel keeps every core busy by itself. */
async function markAll(
  root: string,
  names: readonly string[],
  assignment: Assignment,
  onMark: (name: string, mark: Mark) => void,
): Promise<Marks> {
  const marks = new Map<string, Mark>();
  const trees = new Map(names.map((name) => [name, treeWithin(join(root, name))]));
  function record(name: string, mark: Mark): void {
    marks.set(name, mark);
    onMark(name, mark);
    warn(`Marked ${marks.size} of ${names.length}: ${oneLine(name)}`);
  }
  const waiting = names.filter((name) => trees.get(name) === undefined).values();
  await withProcesses('SIGKILL', (start) =>
    Promise.all(
      Array.from({ length: availableParallelism() }, async () => {
        for (const name of waiting) {
          const folder = join(root, name);
          const isLost = isMisread(name) && !existsSync(folder);
          record(
            name,
            isLost ? unmarked('its name is not UTF-8. Rename it') : await markFiles(folder, assignment, start),
          );
        }
      }),
    ),
  );
  await withProcesses('SIGTERM', async (start) => {
    for (const [name, tree] of trees) if (tree) record(name, await markTree(join(root, name), tree, assignment, start));
  });
  return names.map((name) => [name, marks.get(name) as Mark]);
}

const rounded = (percent: number | null): number | null => percent && roundedScore(percent);

function asData([name, { percent, rules, files, reasons, warnings, tests }]: Marks[number]): object {
  const each = (key: keyof RulesMark): object =>
    Object.fromEntries(POLICIES.map((policy) => [policy, rules[policy][key]]));
  const failed = tests.filter(({ passed }) => !passed).map((test) => test.name);
  return {
    name,
    percent: rounded(percent),
    rules: each('kept'),
    broken: each('broken'),
    files,
    reasons,
    warnings,
    failed,
  };
}

function inWords({ kept, broken }: RulesMark): string {
  return kept === null ? 'not judged' : kept ? 'kept' : broken === undefined ? 'failed' : `broke ${broken}`;
}

const HEADINGS = POLICIES.map((policy) => `${policy} rules`);
const verdictsOf = ({ rules }: Mark): string[] => POLICIES.map((policy) => inWords(rules[policy]));

function printCsv(marks: Marks): void {
  sayCsv([
    ['name', 'percent', ...HEADINGS, 'files', 'reasons'],
    ...marks.map(([name, mark]) => [
      name,
      rounded(mark.percent),
      ...verdictsOf(mark),
      mark.files.join(' '),
      mark.reasons.join(' / '),
    ]),
  ]);
}

function printTable(marks: Marks): void {
  const rows = marks.map(([name, mark]) =>
    [name, percentOf(mark).padStart(6), ...verdictsOf(mark), mark.files.join(', ')].map(oneLine),
  );
  say(table([['submission', '  mark', ...HEADINGS, 'judged'], ...rows], Infinity));
  const reasons = marks.flatMap(([name, mark]) =>
    mark.reasons.map((reason) => oneLine(`${name}: ${reason.split('\n')[0]}`)),
  );
  if (reasons.length > 0) say(`\n${reasons.join('\n')}`);
}
