import type { Stretch } from '../analyse/cpus.js';

/** How many items pass a test that holds up to some point of the list, and not after it. */
export function countWhile<Item>(list: ArrayLike<Item>, holds: (item: Item, position: number) => boolean): number {
  let [low, high] = [0, list.length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (holds(list[middle] as Item, middle)) low = middle + 1;
    else high = middle;
  }
  return low;
}

/** The position in a sorted list of the last number that is not above `limit`, or -1. */
export function lastUpTo(list: ArrayLike<number>, limit: number): number {
  return countWhile(list, (each) => each <= limit) - 1;
}

/** Of stretches that are in order and do not overlap, the one that goes on just after an event. */
export function stretchAt<Item extends Stretch>(stretches: readonly Item[], event: number): Item | undefined {
  const last = stretches[countWhile(stretches, ({ from }) => from <= event) - 1];
  return last && event < last.to ? last : undefined;
}
