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
