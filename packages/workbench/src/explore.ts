import { explore as search, type Exploration, type ExploreOptions, type Finding } from '@pintos-ts/testkit';
import { prepareBoots, type Bench } from './bench.js';
import { counted } from './counted.js';
import { MANY_BOOTS } from './plugins.js';
import { loadProgram, refuseBadAffinity } from './programs.js';
import type { Input } from './simulate.js';
import { UsageError } from './usage-error.js';

/** How many findings are shown to people. */
export const MOST_SHOWN = 10;

export const NOT_REPEATABLE =
  "one schedule gave two different runs, so a replay may differ. Look for Math.random, the date, or state kept in globalThis, a package or a plugin's module";

type Options = Pick<ExploreOptions, 'bound' | 'runs' | 'firstSeed' | 'onProgress'>;

/** Searches the schedules of a program or a workload for one that fails. */
export async function explore(
  bench: Bench,
  input: Input,
  options: Options,
): Promise<Exploration & { summary: string }> {
  const { build, flags, timeLimit } = bench;
  if (flags.some((flag) => /^-jitter(=|$)/.test(flag)))
    throw new UsageError('explore sets -jitter itself; use --first-seed');
  if (options.bound !== undefined && options.firstSeed !== undefined)
    throw new UsageError('--bound tries no seeds, so leave out --first-seed');
  // A program is loaded before each run, which is the time to load a plugin too.
  await prepareBoots(bench, flags, 'load' in input ? 2 : MANY_BOOTS);
  const subject =
    'load' in input
      ? { load: () => prepareBoots(bench, flags, 2).then(() => loadProgram(bench, input)) }
      : input.program;
  const exploration = await search(build, subject, { ...options, flags, timeLimit });
  if ('load' in input) for (const { result } of exploration.findings) refuseBadAffinity(input.source, result);
  return { ...exploration, summary: summaryOf(exploration, options) };
}

const KINDS = { deadlock: 'a deadlock', panic: 'a panic', endless: 'no end', starvation: 'starvation' };

/** As in `with 2 preemptions`, of a finding that has a replay token. */
export function preemptionsIn({ places: { preemptions } }: Finding): string {
  return `with ${preemptions.length === 0 ? 'no preemption' : counted(preemptions.length, 'preemption')}`;
}

/** What was found, and how often. */
export function headlineOf(finding: Finding, runs: number, isRepeatable: boolean): string {
  const { kind, count, replay } = finding;
  const what = `${KINDS[kind]}${isRepeatable ? '' : ' that is not repeatable'}`;
  if (count === 0) return `${what}, ${replay === undefined ? 'only without jitter' : preemptionsIn(finding)}:`;
  return `${what}, in ${count} of ${runs} runs. The simplest${replay === undefined ? '' : `, ${preemptionsIn(finding)}`}:`;
}

function summaryOf(exploration: Exploration, { bound, firstSeed = 0 }: Options): string {
  const { cutOff, findings } = exploration;
  return [
    ...(cutOff > 0 ? [`${cutOff} of the runs were stopped by -T.`] : []),
    ...(findings.length > MOST_SHOWN ? [`Only the ${MOST_SHOWN} commonest are shown; --json has them all.`] : []),
    ...(bound === undefined ? afterSeeds(exploration, firstSeed) : withinBound(exploration)),
  ].join('\n');
}

function afterSeeds(
  { runs, schedules, bounded, repeatable, findings: { length } }: Exploration,
  first: number,
): string[] {
  const seen = `seeds ${first} to ${first + runs - 1}, which gave ${counted(schedules, 'distinct schedule')}`;
  const all = repeatable ? `, among them all with up to ${counted(bounded.covered, 'preemption')}` : '';
  const searched = `The bounded search tried ${counted(bounded.schedules, 'schedule')}${bounded.covered > 0 ? all : ''}.`;
  if (length > 0) return [`${counted(length, 'finding')}. Tried ${seen}.`, searched];
  return [`Nothing found in ${seen}.`, 'That is no proof: a schedule that was not tried may fail.', searched];
}

function withinBound({ runs, schedules, bounded, complete, repeatable, findings }: Exploration): string[] {
  const { bound, covered } = bounded;
  const tried = counted(schedules, 'schedule');
  const noneFails = (most: number): string => `No schedule with up to ${counted(most, 'preemption')} fails`;
  if (findings.length > 0)
    return [`1 finding in ${tried}. The search goes by fewest preemptions, and stops at the first.`];
  if (complete) return [`${noneFails(bound)}: ${schedules === 1 ? 'there is only 1' : `all ${schedules} were tried`}.`];
  if (!repeatable)
    return [`Nothing found in ${tried}, but the search is not complete: the program's runs do not repeat.`];
  return [
    `Nothing found in ${tried}, but the search is not complete: it stopped after ${counted(runs, 'run')}.`,
    `${covered > 0 ? `It tried all with up to ${counted(covered, 'preemption')}, and` : 'It tried'} only some with ${counted(covered + 1, 'preemption')}. --runs lets it go further.`,
  ];
}
