import type { Kernel, KernelEvents } from '@pintos-ts/kernel-core';
import type { Failure } from './cause.js';
import { UNPREEMPTED, type Runner } from './runner.js';
import type { Tally } from './tally.js';

/** How far the search of every schedule got. */
export interface BoundedSearch {
  /** The most preemptions that it would have tried. */
  readonly bound: number;
  /** It tried every schedule with up to this many. */
  readonly covered: number;
  /** More than the schedules, since it takes a run to learn that the scheduler does not allow a preemption. */
  readonly runs: number;
  readonly schedules: number;
}

export interface Limits {
  readonly bound: number;
  /** If absent, as many as make about half a minute's work. */
  readonly runs: number | undefined;
  /** The steps after which a run counts as endless. */
  readonly patience: number;
  readonly stopsAt: (failure: Failure) => boolean;
  readonly onRun: (runs: number, preemptions: number) => void;
}

// Work is counted in steps and not by the clock, so that every machine gives the same answer.
const HALF_A_MINUTE = 36_000_000;
const STEPS_TO_BOOT = 150;

/**
 * Tries every schedule with at most `bound` preemptions, fewest first, as CHESS does. The schedules form a tree: each
 * run offers a token for every point after its last preemption, and those are its children.
 */
export async function searchBounded(runner: Runner, tally: Tally, limits: Limits): Promise<BoundedSearch> {
  const { bound, patience, stopsAt, onRun } = limits;
  const mostRuns = limits.runs ?? Math.ceil(HALF_A_MINUTE / STEPS_TO_BOOT);
  let workLeft = limits.runs === undefined ? HALF_A_MINUTE : Infinity;
  let runs = 0;
  let isStopped = false;
  const answer = (covered: number): BoundedSearch => ({ bound, covered, runs, schedules: tally.runs });

  for (let preemptions = 0, tokens = [UNPREEMPTED]; tokens.length > 0; preemptions++) {
    const further: string[] = [];
    function collect(offer: KernelEvents['preemptible']): void {
      const queue = offer.preemptions === preemptions ? tokens : further;
      // A longer queue could never be worked off.
      if (offer.preemptions <= bound && queue.length <= mostRuns) queue.push(offer.replay);
    }
    const watch = (kernel: Kernel): void => void kernel.on('preemptible', collect);

    // A token that holds a thread for longer has no more preemptions, so this list grows as it is read.
    for (const replay of tokens) {
      if (isStopped || runs === mostRuns || workLeft <= 0) return answer(preemptions - 1);
      const lengths = [tokens.length, further.length] as const;
      const run = await runner.ifTokenFits(runner.run({ replay }, patience, watch));
      runs++;
      if (!run) return answer(preemptions - 1);
      workLeft -= STEPS_TO_BOOT + run.steps;
      if (run.isFutile) [tokens.length, further.length] = lengths;
      const failure = run.isFutile ? undefined : await tally.add(run);
      isStopped = failure !== undefined && stopsAt(failure);
      onRun(runs, preemptions);
    }
    tokens = further;
  }
  return answer(bound);
}
