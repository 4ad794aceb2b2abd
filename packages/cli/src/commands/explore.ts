import type { Finding } from '@pintos-ts/testkit';
import { explore as search, headlineOf, MOST_SHOWN, NOT_REPEATABLE } from '@pintos-ts/workbench/explore';
import { commandLine, sharedOptions } from '../running/command-line.js';
import type { Context } from '../running/context.js';
import { sayJson } from '../output/json.js';
import { withProgress } from '../output/progress.js';
import { color, plain, say, warn } from '../output/terminal.js';
import { isFile } from '../system/files.js';
import { UsageError } from '@pintos-ts/workbench/usage-error';
import { isProgramFile } from '../loading/user-module.js';
import { replays } from '../running/replay.js';
import { loadInput, type InputOptions } from '../running/workloads.js';

interface Options extends InputOptions {
  readonly runs: number;
  readonly firstSeed: number;
  readonly json?: boolean;
}

type Checked = Finding & { readonly repeatable: boolean; readonly replay: string };

export default async function explore(context: Context, file: string, options: Options): Promise<number> {
  const { runs, firstSeed } = options;
  if (firstSeed + runs > 2 ** 32) throw new UsageError(`--first-seed and --runs go past the last seed, ${2 ** 32 - 1}`);
  const { cpus } = context.build.boot(context.flags);
  const isProgram = isProgramFile(file);
  const input = await loadInput(file, isProgram ? {} : { ...options, cpus });
  const { summary, ...exploration } = await withProgress((show) =>
    search(context, input, {
      runs,
      firstSeed,
      onProgress: (done, causes) => show(() => `${done} of ${runs} runs; findings: ${causes}`),
    }),
  );

  const command = isProgram ? ['run', file] : ['simulate', file, ...inputWords(options)];
  const replayOf = ({ flags, timeLimit }: Finding): string[] => [
    ...command,
    ...flags,
    ...sharedOptions({ ...context, timeLimit }),
  ];
  // Only code can keep state between runs, and only a file can be read again.
  const canDiffer = (isProgram || context.modules.length > 0) && isFile(file);
  const findings: Checked[] = [];
  for (const finding of options.json ? exploration.findings : exploration.findings.slice(0, MOST_SHOWN)) {
    const repeatable = canDiffer ? await replays(replayOf(finding), finding.result) : exploration.repeatable;
    findings.push({ ...finding, repeatable, replay: commandLine(replayOf(finding)) });
  }
  const repeatable = exploration.repeatable && findings.every((finding) => finding.repeatable);

  for (const warning of exploration.warnings ?? []) warn(`warning: ${warning}`);
  if (options.json) {
    const rows = findings.map(({ count, flags, result, replay, repeatable, report }) => {
      return { outcome: result.outcome, count, flags, replay, repeatable, report };
    });
    sayJson({ firstSeed, ...exploration, repeatable, findings: rows, report: undefined });
  } else {
    findings.forEach((finding, index) => sayFinding(finding, index + 1, exploration.runs));
    say(summary);
  }
  if (!repeatable) warn(`warning: ${NOT_REPEATABLE}`);
  return findings.length === 0 ? 0 : 1;
}

const inputWords = ({ columns, until, lowerIsHigher, encoding }: InputOptions): string[] => [
  ...(columns ? ['--columns', columns] : []),
  ...(until ? ['--until', String(until)] : []),
  ...(lowerIsHigher ? ['--lower-is-higher'] : []),
  ...(encoding ? ['--encoding', encoding] : []),
];

function sayFinding(finding: Checked, number: number, runs: number): void {
  const { result, report, repeatable, replay } = finding;
  say(`${color.red(`Finding ${number}`)}: ${headlineOf(finding, runs, repeatable)}\n`);
  say(`${plain(report).replace(/^/gm, '  ')}\n`);
  if (!repeatable) return say('Its seed gives another run when it is run alone, so this may be no race.\n');
  if (result.outcome === 'timeout') say('If the program is meant to go on, bound each run with -T SECONDS.');
  say(`To replay it (add --explain, or --trace out.html):\n  ${replay}\n`);
}
