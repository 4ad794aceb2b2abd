import type { Thread } from '@pintos-ts/kernel-core';
import type { Books } from './books.js';
import { middleOf, type Bounds } from './bounds.js';

// Sentences to put after what a rule requires. Each starts with a space, or is empty.

export const INHERITANCE =
  ' A scheduler may let nice and recent_cpu be inherited, but then both, and always; a nice given at creation wins.';

/** For a thread whose nice is not the one that the required value goes by. */
export function onNice({ first }: Books, thread: Thread): string {
  const { nice, isHeir } = first.accountOf(thread);
  if (thread.nice === nice) return '';
  return ` The scheduler has left it with nice ${thread.nice}.${isHeir ? INHERITANCE : ''}`;
}

/** For a figure that is far from 0, on the wrong side. */
export function onOverflow(figure: number, required: Bounds): string {
  const isFlipped = (figure / 100) * middleOf(required) < -1000;
  return isFlipped ? ' Such a change of sign often means that a product has overflowed 32 bits.' : '';
}
