import type { BootOptions, Kernel, KernelBuild, Program } from '@pintos-ts/kernel-core';
import { checkCount, MOST } from '../counts.js';
import { attempt, isSameRun } from './attempt.js';
import { explainRun, type Finding } from './finding.js';
import { reached, Tally, type Run } from './tally.js';

export interface ExploreOptions {
  /** Boot flags, such as the scheduler. */
  readonly flags?: readonly string[];
  /** How many seeds to try. Default 1,000. */
  readonly runs?: number;
  /** Default 0. */
  readonly firstSeed?: number;
  /** Simulated seconds for each run. Reaching it is a finding, unless the run without jitter reaches it too. */
  readonly timeLimit?: number;
  readonly onProgress?: (runsDone: number, causes: number) => void;
}

export interface Exploration {
  /** The seeds tried. The search stops early only at a loop in which no time passes. */
  readonly runs: number;
  /** How many of them differed in the order of their switches, lock operations, wake-ups or console lines. */
  readonly schedules: number;
  /** Runs that the time limit stopped, in a program that is not meant to end. */
  readonly cutOff: number;
  /** False if one seed gave two different runs: the program keeps state between runs, or reads the clock or dice. */
  readonly repeatable: boolean;
  /** Commonest first. */
  readonly findings: readonly Finding[];
  /** What the kernel warned of in any run, each once. Absent if there was nothing. */
  readonly warnings?: readonly string[];
  /** The findings, for people to read. Empty if there are none and runs repeat. */
  readonly report: string;
}

/** A program, alone or with a kernel of its own, as it needs if its devices were loaded with it. */
type Loaded = Program | { readonly program: Program; readonly build: KernelBuild };

/** With no time limit, a run counts as endless after this many steps, or 100 times those of the plain run if more. */
const LEAST_PATIENCE = 100_000;
const PLAIN_PATIENCE = 10_000_000;

/**
 * Runs a program under many `-jitter` seeds, and reports each way in which it fails. For a program that keeps state
 * outside `main`, pass `{ load }`, which is asked for a fresh one before every run.
 */
export async function explore(
  build: KernelBuild,
  source: Program | { load(): Loaded | Promise<Loaded> },
  options: ExploreOptions = {},
): Promise<Exploration> {
  const { flags = [], runs = 1000, firstSeed = 0, timeLimit, onProgress } = options;
  checkCount('runs', runs, 1);
  checkCount('firstSeed', firstSeed, 0);
  if (firstSeed + runs - 1 > MOST) throw new RangeError(`the last seed would be past ${MOST}`);
  if (flags.some((flag) => flag.startsWith('-jitter='))) throw new RangeError('explore() sets -jitter: use firstSeed');

  const warnings = new Set<string>();
  async function boot(flags: readonly string[], options: BootOptions): Promise<[Kernel, Program]> {
    const loaded = 'load' in source ? await source.load() : source;
    const fresh = 'program' in loaded ? loaded : { program: loaded, build };
    return [fresh.build.boot(flags, options).on('warning', ({ message }) => warnings.add(message)), fresh.program];
  }
  const flagsFor = (seed: Run['seed']): string[] => (seed === undefined ? [...flags] : [...flags, `-jitter=${seed}`]);
  async function run(seed: Run['seed'], patience: number): Promise<Run> {
    const [kernel, program] = await boot(flagsFor(seed), { timeLimit, callSites: 0 });
    return { seed, ...attempt(kernel, program, timeLimit === undefined ? patience : Infinity) };
  }

  const plain = await run(undefined, PLAIN_PATIENCE);
  const patience = Math.max(LEAST_PATIENCE, plain.result ? 100 * plain.steps : 0);
  const tally = new Tally(reached(plain, 'time'));
  while (tally.runs < runs) {
    const latest = await run(firstSeed + tally.runs, patience);
    tally.add(latest);
    onProgress?.(tally.runs, tally.causes.size);
    // Each such run takes seconds.
    if (reached(latest, 'calls')) break;
  }
  // A program may rely on jitter to pass the time, so only a plain run that ended badly is held against it.
  const hasEnded = plain.result !== undefined && plain.result.outcome !== 'timeout';
  if (hasEnded) tally.addPlain(plain);

  const groups = [...tally.causes.values()].sort((a, b) => b.count - a.count);
  let repeatable = true;
  // The plain run came first, so it alone is sure to have found nothing left over from another.
  for (const earlier of [...(hasEnded ? [plain] : []), tally.first as Run, ...groups.map(({ simplest }) => simplest)]) {
    repeatable &&= isSameRun(earlier, await run(earlier.seed, patience));
  }
  const findings: Finding[] = [];
  for (const { count, simplest } of groups) {
    // An endless run is replayed up to about where it was given up.
    const replay = {
      flags: flagsFor(simplest.seed),
      timeLimit: simplest.result ? timeLimit : Math.ceil(simplest.duration) || 1,
    };
    const explained = explainRun(...(await boot(replay.flags, replay)));
    repeatable &&= explained.result.outcome === (simplest.result?.outcome ?? 'timeout');
    findings.push({ count, ...replay, ...explained });
  }
  const { schedules, cutOff } = tally;
  return {
    runs: tally.runs,
    schedules: schedules.size,
    cutOff,
    repeatable,
    findings,
    ...(warnings.size > 0 && { warnings: [...warnings] }),
    report: describe(findings, repeatable),
  };
}

function describe(findings: readonly Finding[], repeatable: boolean): string {
  return [
    ...(repeatable
      ? []
      : [
          'One seed gave two different runs, so a finding may not be repeatable. If the program keeps state outside main, pass { load }.',
        ]),
    ...findings.map(({ flags, report }) => `With ${flags.join(' ') || 'no flags'}:\n${report}`),
  ].join('\n\n');
}
