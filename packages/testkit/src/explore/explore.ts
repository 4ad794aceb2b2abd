import type { KernelBuild, Program } from '@pintos-ts/kernel-core';
import { checkCount, MOST } from '../counts.js';
import { isSameRun, reached } from './attempt.js';
import { searchBounded, type BoundedSearch } from './bounded.js';
import { failureIn } from './cause.js';
import { findingOf, type Finding } from './finding.js';
import { Runner, UNPREEMPTED, type Loaded, type Run } from './runner.js';
import { Tally, type Witness } from './tally.js';

export interface ExploreOptions {
  /** Boot flags, such as the scheduler. */
  readonly flags?: readonly string[];
  /** Try no seeds, but every schedule with at most this many preemptions, fewest first, until one fails. */
  readonly bound?: number;
  /**
   * How many seeds to try, and how many runs the bounded search then gets. Default 1,000. With `bound`, the most runs
   * to make; by default about half a minute's work.
   */
  readonly runs?: number;
  /** Default 0. */
  readonly firstSeed?: number;
  /** Simulated seconds for each run. Reaching it is a finding, unless the plain run reaches it too. */
  readonly timeLimit?: number;
  /** Called after every run. `runsDone` counts as `runs` does. The bounded search also says how deep it is. */
  readonly onProgress?: (runsDone: number, causes: number, preemptions?: number) => void;
}

export interface Exploration {
  /** The seeds tried, which stop early only at a loop in which no time passes. With `bound`, the runs made. */
  readonly runs: number;
  /**
   * How many seeds differed in the order of their switches, lock operations, wake-ups or console lines. With `bound`,
   * the schedules tried, which differ in where their preemptions fall.
   */
  readonly schedules: number;
  /** Whether a `bound` was given, and every schedule within it was tried. */
  readonly complete: boolean;
  readonly bounded: BoundedSearch;
  /** Of `runs`, those that the time limit stopped, in a program that is not meant to end. */
  readonly cutOff: number;
  /** False if one schedule gave two different runs: the program keeps state between runs, or reads the clock or dice. */
  readonly repeatable: boolean;
  /** Commonest first. */
  readonly findings: readonly Finding[];
  /** What the kernel warned of in any run, each once. Absent if there was nothing. */
  readonly warnings?: readonly string[];
  /** The findings, for people to read. Empty if there are none and runs repeat. */
  readonly report: string;
}

type Outcome = Pick<Exploration, 'runs' | 'schedules' | 'bounded' | 'cutOff' | 'findings'>;

/** With no time limit, a run counts as endless after this many steps, or 100 times those of the plain run if more. */
const LEAST_PATIENCE = 100_000;
const PLAIN_PATIENCE = 10_000_000;
/** Where no bound is given. Few known bugs need more. */
const USUAL_BOUND = 3;

/**
 * Runs a program under many `-jitter` seeds and then under the schedules with the fewest preemptions, and reports each
 * way in which it fails. For a program that keeps state outside `main`, pass `{ load }`, which is asked for a fresh one
 * before every run.
 */
export async function explore(
  build: KernelBuild,
  source: Program | { load(): Loaded | Promise<Loaded> },
  options: ExploreOptions = {},
): Promise<Exploration> {
  checkOptions(options);
  const { flags = [], bound, timeLimit } = options;
  const runner = new Runner(build, source, flags, timeLimit);
  const outcome = await (bound === undefined ? searchBothWays(runner, options) : searchWithin(bound, runner, options));
  const { isRepeatable: repeatable, warnings } = runner;
  return {
    ...outcome,
    complete: repeatable && outcome.bounded.covered === bound,
    repeatable,
    ...(warnings.size > 0 && { warnings: [...warnings] }),
    report: describe(outcome.findings, repeatable),
  };
}

function checkOptions({ flags = [], bound, runs = 1000, firstSeed }: ExploreOptions): void {
  checkCount('runs', runs, 1);
  checkCount('firstSeed', firstSeed ?? 0, 0);
  checkCount('bound', bound ?? 0, 0);
  if (bound !== undefined && firstSeed !== undefined) throw new RangeError('with a bound there is no firstSeed');
  if ((firstSeed ?? 0) + runs - 1 > MOST) throw new RangeError(`the last seed would be past ${MOST}`);
  if (flags.some((flag) => flag.startsWith('-jitter='))) throw new RangeError('explore() sets -jitter: use firstSeed');
}

const patienceAfter = (plain: Run): number => Math.max(LEAST_PATIENCE, plain.result ? 100 * plain.steps : 0);

async function searchWithin(bound: number, runner: Runner, { runs, onProgress }: ExploreOptions): Promise<Outcome> {
  const plain = await runner.run({ replay: UNPREEMPTED }, PLAIN_PATIENCE);
  const patience = patienceAfter(plain);
  const tally = new Tally(runner, plain);
  const bounded = await searchBounded(runner, tally, {
    bound,
    runs,
    patience,
    stopsAt: () => true,
    onRun: (done, preemptions) => onProgress?.(done, tally.causes.size, preemptions),
  });
  if (plain.result) await repeat(runner, plain, patience);
  const [found] = tally.causes.values();
  const finding = found && (await confirm(runner, found.simplest, 0, patience));
  const findings = finding ? [finding] : [];
  return { runs: bounded.runs, schedules: bounded.schedules, bounded, cutOff: tally.cutOff, findings };
}

async function searchBothWays(runner: Runner, options: ExploreOptions): Promise<Outcome> {
  const { runs = 1000, firstSeed = 0, onProgress } = options;
  const plain = await runner.run({}, PLAIN_PATIENCE);
  const patience = patienceAfter(plain);
  const [seeds, tokens] = [new Tally(runner, plain), new Tally(runner, plain)];
  const allCauses = (): Set<string> => new Set([...seeds.causes.keys(), ...tokens.causes.keys()]);

  const orders = new Set<number>();
  let first: Run | undefined;
  while (seeds.runs < runs) {
    const latest = await runner.run({ seed: firstSeed + seeds.runs }, patience);
    first ??= latest;
    orders.add(latest.order);
    await seeds.add(latest);
    onProgress?.(seeds.runs, seeds.causes.size);
    // Each such run takes seconds.
    if (reached(latest, 'calls')) break;
  }
  // A program may rely on jitter to pass the time, so only a plain run that ended badly is held against it.
  const hasEnded = plain.result !== undefined && plain.result.outcome !== 'timeout';
  const failure = hasEnded ? failureIn(plain.result) : undefined;
  if (failure && !plain.result?.deadlocked && !seeds.causes.has(failure.cause)) {
    seeds.causes.set(failure.cause, { count: 0, simplest: { ...failure, run: plain } });
  }
  const bounded = await searchBounded(runner, tokens, {
    bound: USUAL_BOUND,
    runs,
    patience,
    stopsAt: ({ kind }) => kind === 'endless',
    onRun: (_, preemptions) => onProgress?.(seeds.runs, allCauses().size, preemptions),
  });

  // The plain run came first, so it alone is sure to have found nothing left over from another.
  if (hasEnded) await repeat(runner, plain, patience);
  await repeat(runner, first as Run, patience);
  const findings: Finding[] = [];
  for (const cause of allCauses()) {
    const [bySeed, byToken] = [seeds.causes.get(cause), tokens.causes.get(cause)];
    const count = bySeed?.count ?? 0;
    const shortest = byToken && (await confirm(runner, byToken.simplest, count, patience));
    const finding = bySeed && (await confirm(runner, bySeed.simplest, count, patience));
    const shown = finding && shortest ? choose(finding, shortest) : (finding ?? shortest);
    if (shown) findings.push(shown);
  }
  findings.sort((a, b) => b.count - a.count);
  return { runs: seeds.runs, schedules: orders.size, bounded, cutOff: seeds.cutOff, findings };
}

/** Callers replay a finding by its flags alone, so a seed stays in front wherever its run ends in the failure. */
function choose(bySeed: Finding, shortest: Finding): Finding {
  if (bySeed.kind === 'starvation' || bySeed.result.deadlocked) return shortest;
  return bySeed.count > 0 ? { ...bySeed, shortest } : bySeed;
}

async function repeat(runner: Runner, earlier: Run, patience: number): Promise<void> {
  const again = await runner.ifTokenFits(runner.run(earlier.schedule, patience));
  runner.isRepeatable &&= again !== undefined && isSameRun(earlier, again);
}

async function confirm(
  runner: Runner,
  witness: Witness,
  count: number,
  patience: number,
): Promise<Finding | undefined> {
  await repeat(runner, witness.run, patience);
  return runner.ifTokenFits(findingOf(runner, witness, count));
}

const NOT_REPEATABLE =
  'One schedule gave two different runs, so a finding may not be repeatable. If the program keeps state outside main, pass { load }.';

function describe(findings: readonly Finding[], repeatable: boolean): string {
  const reports = findings.map(({ flags, replay, report }) => {
    const settings = replay === undefined ? flags : [...flags, `{ replay: '${replay}' }`];
    return `With ${settings.join(' ') || 'no flags'}:\n${report}`;
  });
  return (repeatable ? reports : [NOT_REPEATABLE, ...reports]).join('\n\n');
}
