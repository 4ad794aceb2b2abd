import type { Census } from '@pintos-ts/testkit/internal';
import type { Run } from '../log/run.js';
import { notePriorities } from './cpu.js';
import { kindOf } from './fault.js';
import type { Moment } from './moments.js';
import { afterEntry, afterTick, canLog, dueAt, isIdle, unseenMoves } from './moves.js';
import { firstState, keyOf, readyIn, type Scene, type State } from './state.js';

/** Past this many states at once, the judge gives up. */
const MOST_STATES = 2000;
/** It stops looking for an explanation that needs more faults than this. */
const MOST_FAULTS = 3;

/** The priorities that a right kernel gives, once that many moments have passed. */
export type Priorities = (moments: number) => Pick<Scene, 'rangesIn' | 'originOf'>;

export interface Question {
  readonly run: Run;
  readonly moments: readonly Moment[];
  readonly rules: ReadonlySet<number>;
  readonly priorities: Priorities;
}

export interface Course {
  /** How many moments could be followed, and the states after the last of them. */
  readonly reached: number;
  readonly states: readonly State[];
  readonly gaveUp: boolean;
  /** By tick, for each whole second. */
  readonly censuses: ReadonlyMap<number, Census>;
}

/** Follows a log for as long as any state fits it. From the moment `forgivesFrom` on, wrong states do too. */
export function follow({ run, moments, rules, priorities }: Question, forgivesFrom = Infinity): Course {
  const { workload, frequency } = run;
  const censuses = new Map<number, Census>();
  let states = [firstState(workload, moments[0]?.tick ?? 0)];
  const nices = new Map<number, number>();

  for (const [reached, moment] of moments.entries()) {
    const { tick, index: entry } = moment;
    const common = { rules, isForgiving: reached >= forgivesFrom, entry };
    const before = { ...common, ...priorities(reached), tick: moment.kind === 'tick' ? tick - 1 : tick };
    const since = { ...common, ...priorities(reached + 1), tick };
    // Accounts that begin with different faults are kept apart while there is room, so that the likeliest can be told.
    const tellsApart = before.isForgiving && run.policy === 'priority';
    const possible =
      (tellsApart && reachableFrom(states, before, keyWithFault)) || reachableFrom(states, before, keyOf);
    if (!possible) return { reached, states, gaveUp: true, censuses };

    let next: State[];
    if (moment.kind === 'tick') {
      const fitting = moment.running === undefined ? possible.filter(isIdle) : possible;
      if (tick % frequency === 0 && fitting.length > 0) censuses.set(tick, censusOf(fitting, tick));
      next = fitting.flatMap((state) => afterTick(state, since));
    } else {
      const { step, thread, nice } = moment.entry;
      // To set the nice that it has is no change, and obliges a thread to nothing.
      const isNoChange = step.call === 'nice' && step.arg === (nices.get(thread) ?? nice);
      if (step.call === 'nice') nices.set(thread, step.arg);
      const fitting = possible.filter((state) => canLog(state, moment.entry));
      next = fitting.flatMap((state) => afterEntry(state, before, moment.entry, isNoChange));
    }
    const fewest = fewestFaults(next);
    if (fewest > MOST_FAULTS) return { reached, states, gaveUp: false, censuses };
    states = next.filter(({ faults }) => costOf(faults) <= fewest + 1).map((state) => notePriorities(state, since));
  }
  return { reached: moments.length, states, gaveUp: false, censuses };
}

/** One bug can show in many threads, so only the kinds of fault are counted. */
export const costOf = (faults: State['faults']): number =>
  faults.length < 2 ? faults.length : new Set(faults.map(({ symptom }) => symptom)).size;

export const fewestFaults = (states: readonly State[]): number =>
  states.reduce((fewest, { faults }) => Math.min(fewest, costOf(faults)), Infinity);

const keyWithFault = (state: State): string => keyOf(state) + (state.faults[0] ? kindOf(state.faults[0]) : '');

/** These states, and all that the kernel could move on to unseen. Nothing, if they are too many. */
function reachableFrom(states: readonly State[], scene: Scene, keyFor: typeof keyOf): State[] | undefined {
  const found = new Map<string, State>();
  const mostFaults = fewestFaults(states) + 1;

  function add(state: State): void {
    if (costOf(state.faults) > mostFaults) return;
    const key = keyFor(state);
    const twin = found.get(key);
    if (twin) twin.tested &= state.tested;
    else found.set(key, state);
  }

  states.forEach(add);
  for (const state of found.values()) {
    if (found.size > MOST_STATES) return undefined;
    unseenMoves(state, scene).forEach(add);
  }
  return [...found.values()];
}

function censusOf(states: readonly State[], tick: number): Census {
  const spread = (count: (state: State) => number): [least: number, more: number] => {
    const counts = [...new Set(states.map(count))];
    return [Math.min(...counts), Math.max(...counts) - Math.min(...counts)];
  };
  const [runnable, moreRunnable] = spread((state) => readyIn(state).length + (state.running === undefined ? 0 : 1));
  const [waking, moreWaking] = spread((state) => dueAt(state, tick).length);
  return { runnable, waking, doubtful: moreRunnable + moreWaking };
}
