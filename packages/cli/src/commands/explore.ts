import { explore as exploreProgram, type Exploration, type Finding } from '@pintos-ts/testkit';
import { commandLine, sharedOptions } from '../running/command-line.js';
import type { Context } from '../running/context.js';
import { sayJson } from '../output/json.js';
import { withProgress } from '../output/progress.js';
import { color, plain, say, warn } from '../output/terminal.js';
import { isFile } from '../system/files.js';
import { UsageError } from '../system/usage-error.js';
import { isProgramFile } from '../loading/user-module.js';
import { refuseBadAffinity, runnableLoader } from '../running/programs.js';
import { replays } from '../running/replay.js';
import { loadWorkload, type InputOptions } from '../running/workloads.js';

interface Options extends InputOptions {
  readonly runs: number;
  readonly firstSeed: number;
  readonly json?: boolean;
}

type Checked = Finding & { readonly repeatable: boolean; readonly replay: string };

const HEADLINES = {
  deadlock: 'a deadlock',
  panic: 'a panic',
  timeout: 'no end',
  finished: 'a failure',
};
const MOST_SHOWN = 10;

export default async function explore(context: Context, file: string, options: Options): Promise<number> {
  const { build, flags, timeLimit } = context;
  const { runs, firstSeed } = options;
  if (flags.some((flag) => /^-jitter(=|$)/.test(flag)))
    throw new UsageError('explore sets -jitter itself; use --first-seed');
  if (firstSeed + runs > 2 ** 32) throw new UsageError(`--first-seed and --runs go past the last seed, ${2 ** 32 - 1}`);
  build.boot(flags);
  const isProgram = isProgramFile(file);
  const source = isProgram
    ? { load: runnableLoader(context, file) }
    : (await loadWorkload(file, { ...options, cpus: context.machine.cpus ?? 1 })).program;
  const exploration = await withProgress((show) =>
    exploreProgram(build, source, {
      flags,
      runs,
      firstSeed,
      timeLimit,
      onProgress: (done, causes) => show(() => `${done} of ${runs} runs; findings: ${causes}`),
    }),
  );
  for (const { result } of exploration.findings) refuseBadAffinity(file, result);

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
    say(summaryOf(exploration, firstSeed));
  }
  if (!repeatable) {
    warn(
      "warning: one seed gave two different runs, so a replay may differ. Look for Math.random, the date, or state kept in globalThis, a package or a plugin's module",
    );
  }
  return findings.length === 0 ? 0 : 1;
}

const inputWords = ({ columns, until, lowerIsHigher, encoding }: InputOptions): string[] => [
  ...(columns ? ['--columns', columns] : []),
  ...(until ? ['--until', String(until)] : []),
  ...(lowerIsHigher ? ['--lower-is-higher'] : []),
  ...(encoding ? ['--encoding', encoding] : []),
];

function sayFinding({ count, result, report, repeatable, replay }: Checked, number: number, runs: number): void {
  const what = `${HEADLINES[result.outcome]}${repeatable ? '' : ' that is not repeatable'}`;
  const where = count > 0 ? `in ${count} of ${runs} runs. The simplest:` : 'only without jitter:';
  say(`${color.red(`Finding ${number}`)}: ${what}, ${where}\n`);
  say(`${plain(report).replace(/^/gm, '  ')}\n`);
  if (!repeatable) return say('Its seed gives another run when it is run alone, so this may be no race.\n');
  if (result.outcome === 'timeout') say('If the program is meant to go on, bound each run with -T SECONDS.');
  say(`To replay it (add --explain, or --trace out.html):\n  ${replay}\n`);
}

function summaryOf({ runs, schedules, cutOff, findings: { length } }: Exploration, firstSeed: number): string {
  const seen = `seeds ${firstSeed} to ${firstSeed + runs - 1}, which gave ${schedules} distinct schedule${schedules === 1 ? '' : 's'}`;
  return [
    ...(cutOff > 0 ? [`${cutOff} of the runs were stopped by -T.`] : []),
    ...(length > MOST_SHOWN ? [`Only the ${MOST_SHOWN} commonest are shown; --json has them all.`] : []),
    length > 0
      ? `${length} finding${length === 1 ? '' : 's'} in ${seen}.`
      : `${color.green('Nothing found')} in ${seen}.\nThat is no proof: a schedule that was not tried may fail.`,
  ].join('\n');
}
