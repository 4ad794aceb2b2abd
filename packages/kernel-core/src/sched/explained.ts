import type { PickExplanation } from '../types/scheduler.js';
import type { Thread } from '../types/thread.js';

/** A registered symbol, so that another copy of this package finds it too. */
const EXPLANATION = Symbol.for('pintos-ts.explanation');

/**
 * Gives a scheduler's `pick` its reasons, for traces to show. They belong to the function, so a wrapper that replaces
 * `pick` does not inherit them.
 */
export function explained<Data>(
  pick: () => Thread<Data> | undefined,
  explanation: PickExplanation<Data>,
): () => Thread<Data> | undefined {
  return Object.assign(pick, { [EXPLANATION]: explanation });
}

export function explanationOf(pick: object): PickExplanation | undefined {
  return (pick as { [EXPLANATION]?: PickExplanation })[EXPLANATION];
}
