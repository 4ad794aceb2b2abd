import { SLICE } from '@pintos-ts/testkit/internal';
import { nameOf } from '../workloads/workload.js';
import type { Fault } from './fault.js';
import { after, commit, markTested, only, readyIn, threadOf, type Range, type Scene, type State } from './state.js';
import { withPriority } from './words.js';

// Rules 1 and 2: the ready queue, and who gets the CPU.

export const rangeOf = (ranges: readonly Range[], thread: number): Range => ranges[thread] as Range;

const certain = ([low, high]: Range): number => (low === high ? low : NaN);

/** Of these threads, the highest, if it is sure to be above that priority. */
export function highestAbove(
  priority: number,
  threads: readonly number[],
  ranges: readonly Range[],
): number | undefined {
  let highest: number | undefined;
  for (const thread of threads) {
    const [low] = rangeOf(ranges, thread);
    if (low > priority) [highest, priority] = [thread, low];
  }
  return highest;
}

/** Threads that become ready in one step may do so in any order. */
export function makeReady(state: State, scene: Scene, ...threads: number[]): void {
  const earlier = readyIn(state);
  for (const id of threads) threadOf(state, id).status = 'ready';
  const ranges = scene.rangesIn(state);
  for (const id of threads) {
    const thread = threadOf(state, id);
    const priority = (thread.queuedWith = certain(rangeOf(ranges, id)));
    const equals = earlier.filter((other) => threadOf(state, other).queuedWith === priority);
    thread.behind = equals.reduce((set, other) => set | only(other), 0);
    if (!thread.awaitsSignal) thread.waitedWith = rangeOf(ranges, id)[0];
    if (id === state.running) leaveCpu(state);
  }
}

export function leaveCpu(state: State): void {
  Object.assign(state, { running: undefined, gaveWay: false, occasion: undefined, overlooked: 0 });
}

/** Frees a thread from its place in the queue, and the others from waiting behind it. */
function forgetPlace(state: State, id: number): void {
  threadOf(state, id).behind = 0;
  for (const thread of state.threads) thread.behind &= ~only(id);
}

/** The ready thread that the one on the CPU is sure to be keeping from its turn. */
function rivalOf(state: State, running: number, ranges: readonly Range[]): number | undefined {
  const others = readyIn(state).filter((id) => id !== running);
  return highestAbove(rangeOf(ranges, running)[1] - 1, others, ranges);
}

/** Call it after every change. A ready thread whose priority has changed may be anywhere among its new equals. */
export function notePriorities(state: State, scene: Scene): State {
  const ranges = scene.rangesIn(state);
  for (const id of readyIn(state)) {
    const thread = threadOf(state, id);
    const priority = certain(rangeOf(ranges, id));
    if (priority !== thread.queuedWith) forgetPlace(state, id);
    thread.queuedWith = priority;
  }
  if (state.last === undefined || rivalOf(state, state.last, ranges) === undefined) state.turn = 0;
  return state;
}

/** The states in which a free CPU has gone to some ready thread. */
export function picks(state: State, scene: Scene): State[] {
  const ready = readyIn(state);
  const ranges = scene.rangesIn(state);
  return ready.flatMap((id) => {
    const { behind } = threadOf(state, id);
    const higher = highestAbove(rangeOf(ranges, id)[1], ready, ranges);
    const older = ready.find((other) => behind & only(other));
    const isRight = higher === undefined && older === undefined;
    // To give way and be picked again, wrongly, is not to give way. That is told under rules 3 and 4.
    if (
      !isRight &&
      (!scene.isForgiving || (state.gaveWay && id === state.last) || (id === state.incumbent && higher !== undefined))
    )
      return [];

    const next = after(state, scene);
    if (higher !== undefined) commit(next, scene, () => wrongPick(state, scene, id, higher));
    else if (older !== undefined) commit(next, scene, () => outOfTurn(state, scene, id, older));
    if (ready.some((other) => rangeOf(ranges, other)[1] < rangeOf(ranges, id)[0])) markTested(next, 1);
    if (state.threads.some((thread) => thread.behind & only(id))) markTested(next, 2);
    forgetPlace(next, id);
    threadOf(next, id).status = 'running';
    const turn = id === state.last ? state.turn : 0;
    const overlooked = higher === undefined ? 0 : ready.reduce((set, other) => set | only(other), 0);
    return Object.assign(next, {
      running: id,
      last: id,
      gaveWay: false,
      turn,
      occasion: { kind: 'picked' },
      overlooked,
    });
  });
}

function wrongPick(state: State, scene: Scene, thread: number, rival: number): Omit<Fault, 'entry'> {
  const ranges = scene.rangesIn(state);
  const hasMoved = [thread, rival].some((id) => threadOf(state, id).waitedWith !== rangeOf(ranges, id)[0]);
  return {
    rule: 1,
    symptom: 'wrong pick',
    circumstances: [...scene.originOf(state, rival), ...(hasMoved ? (['changed while waiting'] as const) : [])],
    thread,
    rival,
    seen: `${withPriority(thread, rangeOf(ranges, thread))} got the CPU while ${withPriority(rival, rangeOf(ranges, rival))} was ready.`,
    required: `${nameOf(rival)} runs first.`,
  };
}

function outOfTurn(state: State, scene: Scene, thread: number, rival: number): Omit<Fault, 'entry'> {
  const priority = rangeOf(scene.rangesIn(state), thread);
  return {
    rule: 2,
    symptom: 'out of turn',
    circumstances: scene.originOf(state, rival),
    thread,
    rival,
    seen: `${withPriority(thread, priority)} got the CPU ahead of its equal ${nameOf(rival)}, which had become ready before it.`,
    required: `${nameOf(rival)} runs first.`,
  };
}

/** The running thread is about to compute for one more tick. Returns whether the state is still worth following. */
export function checkTurn(state: State, scene: Scene, thread: number): boolean {
  const ranges = scene.rangesIn(state);
  const rival = rivalOf(state, thread, ranges);
  if (rival === undefined || ++state.turn <= SLICE) return true;
  return commit(state, scene, () => ({
    rule: 2,
    symptom: 'long turn',
    circumstances: scene.originOf(state, rival),
    thread,
    rival,
    seen: `${withPriority(thread, rangeOf(ranges, thread))} went on after ${SLICE} ticks in which ${withPriority(rival, rangeOf(ranges, rival))} or another as high was ready.`,
    required: `${nameOf(thread)} leaves the CPU after ${SLICE} ticks at most.`,
  }));
}
