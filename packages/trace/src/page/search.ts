import type { Stretch } from '../analyse/cpus.js';

/** How many of the first `length` positions pass a test that holds up to some point, and not after it. */
export function countWhile(length: number, holds: (position: number) => boolean): number {
  let [low, high] = [0, length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (holds(middle)) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** The position in a sorted list of the last event that is not after `event`, or -1. */
export function lastUpTo(list: readonly number[], event: number): number {
  return countWhile(list.length, (position) => (list[position] as number) <= event) - 1;
}

/** Of stretches that are in order and do not overlap, the one that goes on just after an event. */
export function stretchAt<Item extends Stretch>(stretches: readonly Item[], event: number): Item | undefined {
  const last = stretches[countWhile(stretches.length, (position) => (stretches[position] as Item).from <= event) - 1];
  return last && event < last.to ? last : undefined;
}
