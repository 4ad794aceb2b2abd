import { PRI_MAX, PRI_MIN } from '@pintos-ts/kernel-core';
import { TICKS_PER_RECOMPUTATION } from '@pintos-ts/testkit/internal';
import type { Circumstance } from './fault.js';
import type { Priorities } from './follow.js';
import type { Moment } from './moments.js';
import type { Range } from './state.js';

/** Under `-mlfqs`, a stretch in which a thread's priority may not change. */
export interface Epoch {
  /** What the thread read in it. */
  readonly readings: number[];
  /** What the formula allows, once that has been worked out. */
  formula?: Range;
}

/** Whether that thread's priority is due afresh. A new thread's first epoch serves for its creation. */
function endsEpoch(moment: Moment, thread: number): boolean {
  if (moment.kind === 'tick') return moment.tick % TICKS_PER_RECOMPUTATION === 0;
  return moment.entry.thread === thread && moment.entry.step.call === 'nice';
}

/** For each count of moments that have passed, the epoch of each thread. */
export function epochsOf(moments: readonly Moment[], threads: number): Epoch[][] {
  let current = Array.from({ length: threads }, (): Epoch => ({ readings: [] }));
  const epochs = [current];
  for (const moment of moments) {
    if (moment.kind === 'entry') current[moment.entry.thread]?.readings.push(moment.entry.priority);
    epochs.push((current = current.map((epoch, thread) => (endsEpoch(moment, thread) ? { readings: [] } : epoch))));
  }
  return epochs;
}

export const hullOf = (values: readonly number[]): Range => [Math.min(...values), Math.max(...values)];

/** A thread has the priority that it reads, before the reading as well as after. If it reads none, the formula's. */
export function prioritiesIn(epochs: readonly (readonly Epoch[])[]): Priorities {
  return (moments) => {
    const current = epochs[moments] as readonly Epoch[];
    const ranges = current.map(({ readings, formula }): Range =>
      readings.length > 0 ? hullOf(readings) : (formula ?? [PRI_MIN, PRI_MAX]),
    );
    const originOf = (thread: number): Circumstance[] => (current[thread]?.readings.length ? [] : ['unread']);
    return { rangesIn: () => ranges, originOf: (_, thread) => originOf(thread) };
  };
}
