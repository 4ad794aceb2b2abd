import { roundTicks } from '@pintos-ts/hw-timer';

/** Makes control characters visible, so that a user's text keeps to its line and cannot steer a terminal. */
export function printable(text: string): string {
  return text.replace(
    /[\p{Cc}\u202a-\u202e\u2066-\u2069]/gu,
    (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
}

export const tick = (time: number): string => String(roundTicks(time));

export const counted = (count: number, noun: string): string =>
  `${tick(count)} ${noun}${roundTicks(count) === 1 ? '' : 's'}`;

/** `total` counts those that were left out too. */
export function listed(items: readonly string[], total = items.length): string {
  return `${items.join(', ')}${total > items.length ? ` and ${total - items.length} more` : ''}`;
}
