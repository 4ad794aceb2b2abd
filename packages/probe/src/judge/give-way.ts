import type { Entry } from '../log/run.js';
import { nameOf } from '../workloads/workload.js';
import { highestAbove, rangeOf } from './cpu.js';
import type { Circumstance, Fault, Symptom } from './fault.js';
import { commit, markTested, only, readyIn, threadOf, type Occasion, type Scene, type State } from './state.js';
import { functionOf, withPriority } from './words.js';

// Rules 3 and 4. A thread may give way anywhere inside a call, so it is faulted only when it logs its next entry.

const DUTIES: Record<Exclude<Occasion['kind'], 'picked'>, [rule: number, Symptom, ...Circumstance[]]> = {
  create: [3, 'stays after create'],
  'set-priority': [3, 'stays after set-priority'],
  'set-nice': [3, 'stays after set-nice'],
  up: [4, 'stays after wake-up'],
  release: [4, 'stays after wake-up', 'lock'],
  signal: [4, 'stays after wake-up', 'condition'],
  tick: [4, 'stays after recomputation'],
};

/** The thread that the running one must give way to, if it has that priority. */
function rivalOf(state: State, scene: Scene, priority: number): number | undefined {
  const { occasion, overlooked } = state;
  if (!occasion || (occasion.kind !== 'picked' && !scene.rules.has(DUTIES[occasion.kind][0]))) return undefined;
  // In the handout sets, a creator need only give way to the thread that it made.
  const isAnyone = occasion.kind !== 'create' || scene.rules.has(4);
  const rivals = readyIn(state).filter((id) => !(overlooked & only(id)) && (isAnyone || id === occasion.subject));
  return highestAbove(priority, rivals, scene.rangesIn(state));
}

/** The running thread is about to give way. Notes whether it had to. */
export function noteDuty(state: State, scene: Scene, thread: number): void {
  const kind = state.occasion?.kind ?? 'picked';
  const [, high] = rangeOf(scene.rangesIn(state), thread);
  if (kind !== 'picked' && rivalOf(state, scene, high) !== undefined) markTested(state, DUTIES[kind][0]);
}

/** The running thread has gone on to log an entry. Returns whether the state is still worth following. */
export function checkStay(state: State, scene: Scene, { thread, priority: read }: Entry): boolean {
  const [low, high] = rangeOf(scene.rangesIn(state), thread);
  const priority = read >= low && read <= high ? read : high;
  const rival = rivalOf(state, scene, priority);
  const kind = state.occasion?.kind;
  if (rival === undefined || kind === undefined) return true;
  // It was picked on the chance that it was higher than it turns out to be.
  if (kind === 'picked') return false;
  const isForgiven = commit(state, scene, () => stayed(state, scene, { thread, priority, rival }, DUTIES[kind]));
  for (const id of readyIn(state)) state.overlooked |= only(id);
  return isForgiven;
}

function stayed(
  state: State,
  scene: Scene,
  { thread, priority, rival }: { thread: number; priority: number; rival: number },
  [rule, symptom, ...circumstances]: (typeof DUTIES)['tick'],
): Omit<Fault, 'entry'> {
  const isTick = state.occasion?.kind === 'tick';
  const { step, wakeTick } = threadOf(state, rival);
  const hasWoken = isTick && step.call === 'sleep' && wakeTick === scene.tick;
  const cause = hasWoken
    ? `${nameOf(rival)}'s sleep ended`
    : isTick
      ? 'the priorities were recomputed'
      : functionOf(threadOf(state, thread).step) + '()';
  return {
    rule,
    symptom: hasWoken ? 'stays after sleep' : symptom,
    circumstances: [...circumstances, ...scene.originOf(state, rival)],
    thread,
    rival,
    seen: `After ${cause}, ${withPriority(thread, [priority, priority])} kept the CPU while ${withPriority(rival, rangeOf(scene.rangesIn(state), rival))} was ready.`,
    required: `${nameOf(thread)} gives way at once.`,
  };
}
