import type { PickExplanation } from '../types/scheduler.js';
import type { Thread } from '../types/thread.js';

/** A `pick` function with its reasons. */
export type ExplainedPick<Data> = (() => Thread<Data> | undefined) & { readonly explanation: PickExplanation<Data> };

/**
 * Gives a scheduler's `pick` its reasons, for traces to show. They belong to the function, so a wrapper that replaces
 * `pick` does not inherit them.
 */
export function explained<Data>(
  pick: () => Thread<Data> | undefined,
  explanation: PickExplanation<Data>,
): ExplainedPick<Data> {
  return Object.assign(pick, { explanation });
}
