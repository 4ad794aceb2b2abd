import type { Finding } from '@pintos-ts/testkit';
import { explore as search, headlineOf, MOST_SHOWN, NOT_REPEATABLE, preemptionsIn } from '@pintos-ts/workbench/explore';
import { isCode } from '@pintos-ts/workbench/sources';
import { commandLine, sharedOptions } from '../running/command-line.js';
import type { Context } from '../running/context.js';
import { sayJson } from '../output/json.js';
import { withProgress } from '../output/progress.js';
import { color, plain, say, warn } from '../output/terminal.js';
import { isFile } from '../system/files.js';
import { UsageError } from '@pintos-ts/workbench/usage-error';
import { replays } from '../running/replay.js';
import { loadInput, type InputOptions } from '../running/workloads.js';

interface Options extends InputOptions {
  readonly bound?: number;
  readonly runs?: number;
  readonly firstSeed?: number;
  readonly json?: boolean;
}

interface Checked extends Finding {
  readonly repeatable: boolean;
}

export default async function explore(context: Context, file: string, options: Options): Promise<number> {
  const { bound, runs, firstSeed } = options;
  const seeds = runs ?? 1000;
  if ((firstSeed ?? 0) + seeds > 2 ** 32)
    throw new UsageError(`--first-seed and --runs go past the last seed, ${2 ** 32 - 1}`);
  const { cpus } = context.build.boot(context.flags);
  const isProgram = isCode(file);
  const input = await loadInput(file, isProgram ? {} : { ...options, cpus });
  const { summary, ...exploration } = await withProgress((show) =>
    search(context, input, {
      bound,
      runs,
      firstSeed,
      onProgress: (done, causes, preemptions) =>
        show(() => {
          const stage = preemptions === undefined ? ` of ${seeds} runs` : ` runs; at preemption ${preemptions}`;
          return `${done}${stage}; findings: ${causes}`;
        }),
    }),
  );

  const command = isProgram ? ['run', file] : ['simulate', file, ...inputWords(options)];
  const replayOf = ({ flags, timeLimit, replay }: Finding): string[] => [
    ...command,
    ...flags,
    ...sharedOptions({ ...context, timeLimit }),
    ...(replay === undefined ? [] : ['--replay', replay]),
  ];
  const commandFor = (finding: Finding): string => commandLine(replayOf(finding));
  // Only code can keep state between runs, and only a file can be read again.
  const canDiffer = (isProgram || context.modules.length > 0) && isFile(file);
  const findings: Checked[] = [];
  for (const finding of options.json ? exploration.findings : exploration.findings.slice(0, MOST_SHOWN)) {
    const repeatable = canDiffer ? await replays(replayOf(finding), finding.result) : exploration.repeatable;
    findings.push({ ...finding, repeatable });
  }
  const repeatable = exploration.repeatable && findings.every((finding) => finding.repeatable);

  for (const warning of exploration.warnings ?? []) warn(`warning: ${warning}`);
  if (options.json) {
    const rowOf = (finding: Finding): object => {
      const { kind, count, flags, result, replay: token, places, report, shortest } = finding;
      const outcome = kind === 'deadlock' ? kind : result.outcome;
      const { preemptions, stuck } = places;
      const row = { outcome, kind, count, flags, replay: commandFor(finding), token, preemptions, stuck, report };
      return { ...row, shortest: shortest && rowOf(shortest) };
    };
    const rows = findings.map((finding) => ({ ...rowOf(finding), repeatable: finding.repeatable }));
    const start = bound === undefined ? { firstSeed: firstSeed ?? 0 } : { bound };
    sayJson({ ...start, ...exploration, repeatable, findings: rows, report: undefined });
  } else {
    findings.forEach((finding, index) => sayFinding(finding, index + 1, exploration.runs, commandFor));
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

function sayFinding(finding: Checked, number: number, runs: number, commandFor: (finding: Finding) => string): void {
  const { kind, report, repeatable, shortest } = finding;
  const indented = (text: string): string => plain(text).replace(/^/gm, '  ');
  say(`${color.red(`Finding ${number}`)}: ${headlineOf(finding, runs, repeatable)}\n`);
  say(`${indented(report)}\n`);
  if (!repeatable) return say('Its replay gives another run when it is run alone, so this may be no race.\n');
  if (kind === 'endless') say('If the program is meant to go on, bound each run with -T SECONDS.');
  say(`To replay it (add --explain, or --trace out.html):\n  ${commandFor(finding)}\n`);
  if (!shortest) return;
  say(`It also fails ${preemptionsIn(shortest)}:`);
  say(`${indented([...shortest.places.preemptions, commandFor(shortest)].join('\n'))}\n`);
}
