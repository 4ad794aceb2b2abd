import { roundTicks } from '@pintos-ts/hw-timer';

export const tick = (time: number): string => String(roundTicks(time));

export const counted = (count: number, noun: string): string =>
  `${tick(count)} ${noun}${roundTicks(count) === 1 ? '' : 's'}`;

/** `total` counts those that were left out too. */
export function listed(items: readonly string[], total = items.length): string {
  return `${items.join(', ')}${total > items.length ? ` and ${total - items.length} more` : ''}`;
}

/** A sentence about a run. */
export interface Remark {
  readonly text: string;
  /** The event to look at. */
  readonly event?: number;
  /** The CPU to look at, if it is not the event's own. */
  readonly cpu?: number;
  readonly isFault?: boolean;
}
