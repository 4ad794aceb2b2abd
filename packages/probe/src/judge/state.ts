import type { Entry } from '../log/run.js';
import type { Step, Workload } from '../workloads/workload.js';
import type { Circumstance, Fault } from './fault.js';

// A log shows calls, not switches: a woken thread can run and block again without a word. So the judge follows every
// state that a right kernel could be in. This is one such state.

/** One indivisible part of a call. */
export type Action =
  | 'create'
  | 'set-priority'
  | 'set-nice'
  | 'yield'
  | 'exit'
  | 'compute'
  | 'set alarm'
  | 'await alarm'
  | 'down'
  | 'up'
  | 'acquire'
  | 'try'
  | 'release'
  | 'join condition'
  | 'await signal'
  | 'signal'
  | 'broadcast';

export interface ThreadState {
  status: 'unborn' | 'ready' | 'running' | 'blocked' | 'asleep' | 'exited';
  /** The step that it logged last, and what is left of that call. */
  step: Step;
  todo: readonly Action[];
  base: number;
  wakeTick: number;
  awaitsSignal: boolean;
  gotLock: boolean;
  /** If ready: its priority on joining the queue, or NaN if that is not certain, and the equals that were there before it. */
  queuedWith: number;
  behind: ThreadSet;

  // The rest serves only to describe a fault.
  /** Its priority when it last began to wait, for the CPU or for anything else. */
  waitedWith: number;
  /** What has happened to the lock that it waits for. */
  history: 'new holder' | 'retaken' | undefined;
  hasSetPriority: boolean;
}

/** One bit for each thread. */
export type ThreadSet = number;
export const only = (thread: number): ThreadSet => 1 << thread;

/** The last thing that could oblige the running thread to give way. `subject` is whom it made or woke. */
export interface Occasion {
  readonly kind: 'picked' | 'create' | 'set-priority' | 'set-nice' | 'up' | 'release' | 'signal' | 'tick';
  readonly subject?: number;
}

export interface State {
  readonly threads: ThreadState[];
  /** By lock, and by semaphore. */
  readonly holders: (number | undefined)[];
  readonly values: number[];
  running: number | undefined;
  /** The thread that ran last, and whether it left the CPU of its own accord. */
  last: number | undefined;
  gaveWay: boolean;
  /** The thread that logged last, until it blocks, sleeps or yields. For all that the log shows, it has kept the CPU. */
  incumbent: number | undefined;
  /** The ticks for which it has kept an equal or higher thread waiting. */
  turn: number;
  occasion: Occasion | undefined;
  /** Ready threads that it has already been faulted for not giving way to. */
  overlooked: ThreadSet;
  /** The rules that had something to decide on the way here, one bit each. */
  tested: number;
  /** What a kernel must have done wrong to get here. */
  faults: readonly Fault[];
  /** For a timeline: when this state came about, from which, and by what entry of the log. */
  logged: Entry | undefined;
  readonly tick: number;
  readonly previous: State | undefined;
}

/** The least and the greatest effective priority that a right kernel could give a thread. */
export type Range = readonly [low: number, high: number];

/** What the moves from one state to the next depend on. */
export interface Scene {
  readonly rules: ReadonlySet<number>;
  /** Whether moves that break a rule are followed too, to find out which rule was broken. */
  readonly isForgiving: boolean;
  readonly tick: number;
  /** The index of the next entry. */
  readonly entry: number;
  rangesIn(state: State): readonly Range[];
  /** How a thread came by its priority. */
  originOf(state: State, thread: number): Circumstance[];
}

export const threadOf = ({ threads }: State, thread: number): ThreadState => threads[thread] as ThreadState;

export function threadsThat({ threads }: State, are: (thread: ThreadState) => boolean): number[] {
  const found: number[] = [];
  for (let id = 0; id < threads.length; id++) if (are(threads[id] as ThreadState)) found.push(id);
  return found;
}

export const readyIn = (state: State): number[] => threadsThat(state, ({ status }) => status === 'ready');

export function firstState(workload: Workload, tick: number): State {
  const threads = workload.map(({ priority }, id): ThreadState => {
    const status = id === 0 ? 'running' : 'unborn';
    const inCall = {
      step: { call: 'look', arg: 0 },
      todo: [],
      wakeTick: 0,
      awaitsSignal: false,
      gotLock: false,
    } as const;
    const queued = { queuedWith: NaN, behind: 0, waitedWith: priority };
    return { status, base: priority, ...inCall, ...queued, history: undefined, hasSetPriority: false };
  });
  const cpu = { running: 0, last: 0, gaveWay: false, incumbent: 0, turn: 0, occasion: undefined, overlooked: 0 };
  return {
    threads,
    holders: [],
    values: [],
    ...cpu,
    tested: 0,
    faults: [],
    logged: undefined,
    tick,
    previous: undefined,
  };
}

/** A copy to change. */
export function after(state: State, { tick }: Scene): State {
  const threads = state.threads.map((thread) => ({ ...thread }));
  return {
    ...state,
    threads,
    holders: [...state.holders],
    values: [...state.values],
    logged: undefined,
    tick,
    previous: state,
  };
}

/** Equal for two states that have the same futures. */
export function keyOf(state: State): string {
  const { running, last, gaveWay, incumbent, turn, occasion, overlooked, holders, values, faults } = state;
  let key = `${running} ${last} ${gaveWay} ${incumbent} ${turn} ${occasion?.kind} ${overlooked} ${holders.join()} ${values.join()}`;
  for (const { status, todo, base, wakeTick, awaitsSignal, gotLock, behind } of state.threads) {
    key += `|${status}${todo.length} ${base} ${wakeTick} ${+awaitsSignal}${+gotLock}${behind}`;
  }
  for (const { symptom } of faults) key += `|${symptom}`;
  return key;
}

/** Returns whether the state is still worth following. To repeat a fault costs nothing: one bug can show many times. */
export function commit(state: State, scene: Scene, describe: () => Omit<Fault, 'entry'>): boolean {
  if (!scene.isForgiving) return false;
  const fault = { ...describe(), entry: scene.entry };
  if (!state.faults.some(({ symptom, thread }) => symptom === fault.symptom && thread === fault.thread)) {
    state.faults = [...state.faults, fault];
  }
  return true;
}

export function markTested(state: State, rule: number): void {
  state.tested |= 1 << rule;
}
