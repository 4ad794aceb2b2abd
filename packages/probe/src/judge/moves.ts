import type { Entry } from '../log/run.js';
import { act, ACTIONS, finishAction } from './calls.js';
import { checkTurn, makeReady, notePriorities, picks, rangeOf } from './cpu.js';
import { checkReading } from './donation.js';
import { checkStay, noteDuty } from './give-way.js';
import { after, only, readyIn, threadOf, threadsThat, type Scene, type State } from './state.js';

// The three ways from one state to the next: unseen, by a tick, and by an entry of the log.

/** What a kernel can do without the log showing it. */
export function unseenMoves(state: State, scene: Scene): State[] {
  const { running } = state;
  if (running === undefined) return picks(state, scene).map((next) => notePriorities(next, scene));
  const moves = act(state, scene, running);
  if (mayGiveWay(state, scene, running)) moves.push(givingWay(state, scene, running));
  return moves.map((next) => notePriorities(next, scene));
}

/** A call may take a lock of its own, and so give way before its work as well as after. */
function mayGiveWay(state: State, scene: Scene, running: number): boolean {
  const { step, todo } = threadOf(state, running);
  // Were it allowed outside calls too, or twice in a yield, equals could run in any order.
  if (step.call === 'look' || step.call === 'compute' || step.call === 'yield') return false;
  if (todo.length < ACTIONS[step.call].length) return readyIn(state).length > 0;
  // A new nice counts from the entry on, so before and after are the same.
  if (step.call === 'nice') return false;
  // Before the work it matters only if another may be picked. Else it could just serve to excuse a log by a wrong pick.
  const ranges = scene.rangesIn(state);
  return readyIn(state).some((other) => rangeOf(ranges, other)[1] >= rangeOf(ranges, running)[0]);
}

function givingWay(state: State, scene: Scene, running: number): State {
  const next = after(state, scene);
  noteDuty(next, scene, running);
  makeReady(next, scene, running);
  next.gaveWay = true;
  return next;
}

export const isIdle = (state: State): boolean => state.running === undefined && readyIn(state).length === 0;

export const dueAt = (state: State, tick: number): number[] =>
  threadsThat(state, ({ status, wakeTick }) => status === 'asleep' && wakeTick <= tick);

/** Sleepers wake, and the computing thread, if there is one, may be preempted. */
export function afterTick(state: State, scene: Scene): State[] {
  const next = notePriorities(after(state, scene), scene);
  const { running } = next;
  const sleepers = dueAt(next, scene.tick);
  for (const id of sleepers) finishAction(next, id);
  makeReady(next, scene, ...sleepers);
  if (running === undefined) return [next];
  finishAction(next, running);
  next.occasion = { kind: 'tick' };
  if (readyIn(next).length === 0) return [next];
  const preempted = givingWay(next, scene, running);
  for (const id of sleepers) threadOf(preempted, running).behind &= ~only(id);
  return [next, preempted];
}

/** Whether the kernel is where that entry says that it is. */
export function canLog(state: State, { thread, gotLock }: Entry): boolean {
  const self = threadOf(state, thread);
  return state.running === thread && self.todo.length === 0 && self.gotLock === gotLock;
}

/** The thread logs an entry, and enters its call. */
export function afterEntry(state: State, scene: Scene, entry: Entry, isNoChange: boolean): State[] {
  const next = after(state, scene);
  const { thread, step } = entry;
  if (scene.rules.has(6) && !checkReading(next, scene, entry)) return [];
  if (!checkStay(next, scene, entry)) return [];
  if (step.call === 'compute' && !checkTurn(next, scene, thread)) return [];
  Object.assign(next, { occasion: undefined, logged: entry, incumbent: thread });
  Object.assign(threadOf(next, thread), {
    step,
    todo: isNoChange ? [] : ACTIONS[step.call],
    history: undefined,
    wakeTick: 0,
  });
  return [next];
}
