import type { Program } from '@pintos-ts/kernel-core';
import { explore as exploreProgram, type Exploration, type Finding } from '@pintos-ts/testkit';
import { commandLine, sharedOptions } from '../running/command-line.js';
import type { Context } from '../running/context.js';
import { sayJson } from '../output/json.js';
import { withProgress } from '../output/progress.js';
import { color, plain, say, warn } from '../output/terminal.js';
import { UsageError } from '../system/usage-error.js';
import { isProgramFile, loadProgram } from '../loading/user-module.js';
import { loadWorkload, type InputOptions } from '../running/workloads.js';

interface Options extends InputOptions {
  readonly runs: number;
  readonly firstSeed: number;
  readonly json?: boolean;
}

const HEADLINES = {
  deadlock: 'a deadlock',
  panic: 'a panic',
  timeout: 'no end',
  finished: 'a failure that does not repeat',
};
const MOST_SHOWN = 10;

export default async function explore(context: Context, file: string, options: Options): Promise<number> {
  const { build, flags, timeLimit } = context;
  const { runs, firstSeed, lowerIsHigher, encoding } = options;
  if (flags.some((flag) => /^-jitter(=|$)/.test(flag)))
    throw new UsageError('explore sets -jitter itself; use --first-seed');
  if (firstSeed + runs > 2 ** 32) throw new UsageError(`--first-seed and --runs go past the last seed, ${2 ** 32 - 1}`);
  build.boot(flags);
  const isProgram = isProgramFile(file);
  const source = isProgram ? { load: (): Promise<Program> => loadProgram(file) } : loadWorkload(file, options).program;
  const exploration = await withProgress((show) =>
    exploreProgram(build, source, {
      flags,
      runs,
      firstSeed,
      timeLimit,
      onProgress: (done, causes) => show(() => `${done} of ${runs} runs; findings: ${causes}`),
    }),
  );

  const command = isProgram
    ? ['run', file]
    : [
        'simulate',
        file,
        ...(lowerIsHigher ? ['--lower-is-higher'] : []),
        ...(encoding ? ['--encoding', encoding] : []),
      ];
  const replayOf = ({ flags, timeLimit }: Finding): string =>
    commandLine([...command, ...flags, ...sharedOptions({ ...context, timeLimit })]);
  const { findings, repeatable } = exploration;
  if (options.json) {
    const rows = findings.map((finding) => {
      const { count, flags, result, report } = finding;
      return { outcome: result.outcome, count, flags, replay: replayOf(finding), report };
    });
    sayJson({ firstSeed, ...exploration, findings: rows, report: undefined });
  } else {
    for (const [index, finding] of findings.slice(0, MOST_SHOWN).entries()) {
      const { count, result, report } = finding;
      const where = count > 0 ? `in ${count} of ${exploration.runs} runs. The simplest:` : 'only without jitter:';
      say(`${color.red(`Finding ${index + 1}`)}: ${HEADLINES[result.outcome]}, ${where}\n`);
      say(`${plain(report).replace(/^/gm, '  ')}\n`);
      if (result.outcome === 'timeout') say('If the program is meant to go on, bound each run with -T SECONDS.');
      say(`To replay it (add --explain, or --trace out.html):\n  ${replayOf(finding)}\n`);
    }
    say(summaryOf(exploration, firstSeed));
  }
  if (!repeatable) {
    warn(
      'warning: one seed gave two different runs, so a replay may differ. Look for Math.random, the date, or state kept in globalThis or in a package',
    );
  }
  return findings.length === 0 ? 0 : 1;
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
