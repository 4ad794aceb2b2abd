import { nameOf } from '../workloads/workload.js';
import { highestAbove, rangeOf } from './cpu.js';
import type { Circumstance, Fault } from './fault.js';
import { after, commit, markTested, threadOf, type Scene, type State } from './state.js';
import { functionOf, withPriority } from './words.js';

// Rule 5.

/** For each of the waiters that the running thread may wake, a copy of the state in which to wake it. */
export function choicesAmong(waiters: readonly number[], state: State, scene: Scene): [number, State][] {
  const ranges = scene.rangesIn(state);
  return waiters.flatMap((waiter): [number, State][] => {
    const next = after(state, scene);
    const [low, high] = rangeOf(ranges, waiter);
    if (!scene.rules.has(5)) return [[waiter, next]];
    if (waiters.some((other) => rangeOf(ranges, other)[1] < low)) markTested(next, 5);
    const rival = highestAbove(high, waiters, ranges);
    const isAllowed = rival === undefined || commit(next, scene, () => wrongWaiter(state, scene, waiter, rival));
    return isAllowed ? [[waiter, next]] : [];
  });
}

function wrongWaiter(state: State, scene: Scene, thread: number, rival: number): Omit<Fault, 'entry'> {
  const ranges = scene.rangesIn(state);
  const { step } = threadOf(state, state.running as number);
  const circumstances: Circumstance[] = scene.originOf(state, rival);
  if (step.call !== 'up') circumstances.push(threadOf(state, thread).awaitsSignal ? 'condition' : 'lock');
  for (const id of [thread, rival]) {
    const { waitedWith, status } = threadOf(state, id);
    if (waitedWith !== rangeOf(ranges, id)[0]) circumstances.push('changed while waiting');
    if (status !== 'blocked') circumstances.push('not yet blocked');
  }
  return {
    rule: 5,
    symptom: 'wrong waiter',
    circumstances: [...new Set(circumstances)],
    thread,
    rival,
    seen: `${functionOf(step)}() woke ${withPriority(thread, rangeOf(ranges, thread))} while ${withPriority(rival, rangeOf(ranges, rival))} was waiting too.`,
    required: `${nameOf(rival)} wakes first.`,
  };
}
