import { explore as search, type Exploration, type ExploreOptions, type Finding } from '@pintos-ts/testkit';
import type { Bench } from './bench.js';
import { loadProgram, refuseBadAffinity } from './programs.js';
import type { Input } from './simulate.js';
import { UsageError } from './usage-error.js';

/** How many findings are shown to people. */
export const MOST_SHOWN = 10;

export const NOT_REPEATABLE =
  "one seed gave two different runs, so a replay may differ. Look for Math.random, the date, or state kept in globalThis, a package or a plugin's module";

type Options = Pick<ExploreOptions, 'runs' | 'firstSeed' | 'onProgress'>;

/** Searches the schedules of a program or a workload for one that fails. */
export async function explore(
  bench: Bench,
  input: Input,
  options: Options,
): Promise<Exploration & { summary: string }> {
  const { build, flags, timeLimit } = bench;
  if (flags.some((flag) => /^-jitter(=|$)/.test(flag)))
    throw new UsageError('explore sets -jitter itself; use --first-seed');
  const subject = 'load' in input ? { load: () => loadProgram(bench, input) } : input.program;
  const exploration = await search(build, subject, { ...options, flags, timeLimit });
  if ('load' in input) for (const { result } of exploration.findings) refuseBadAffinity(input.source, result);
  return { ...exploration, summary: summaryOf(exploration, options.firstSeed ?? 0) };
}

const OUTCOMES = { deadlock: 'a deadlock', panic: 'a panic', timeout: 'no end', finished: 'a failure' };

/** What was found, and how often. */
export function headlineOf({ count, result }: Finding, runs: number, isRepeatable: boolean): string {
  const what = `${OUTCOMES[result.outcome]}${isRepeatable ? '' : ' that is not repeatable'}`;
  return `${what}, ${count > 0 ? `in ${count} of ${runs} runs. The simplest:` : 'only without jitter:'}`;
}

function summaryOf({ runs, schedules, cutOff, findings: { length } }: Exploration, firstSeed: number): string {
  const seen = `seeds ${firstSeed} to ${firstSeed + runs - 1}, which gave ${schedules} distinct schedule${schedules === 1 ? '' : 's'}`;
  return [
    ...(cutOff > 0 ? [`${cutOff} of the runs were stopped by -T.`] : []),
    ...(length > MOST_SHOWN ? [`Only the ${MOST_SHOWN} commonest are shown; --json has them all.`] : []),
    length > 0
      ? `${length} finding${length === 1 ? '' : 's'} in ${seen}.`
      : `Nothing found in ${seen}.\nThat is no proof: a schedule that was not tried may fail.`,
  ].join('\n');
}
