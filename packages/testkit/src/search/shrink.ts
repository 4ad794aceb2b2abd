import type { WorkloadData } from '@pintos-ts/workload';
import type { Budget } from './budget.js';
import { cuts, reductions, takeovers } from './edits.js';
import { tidy } from './steps.js';

const MOST_TRIES = 2000;

/** Simplifies a workload for as long as `stillFails`, until no one edit is left that keeps it failing, or no budget. */
export function shrink(
  workload: WorkloadData,
  stillFails: (simpler: WorkloadData) => boolean,
  budget: Budget,
): WorkloadData {
  let smallest = workload;
  let tries = 0;

  /** Tries the edits from that one on, and returns the place of the first that works. */
  function improve(edits: Iterable<WorkloadData>, from: number): number | undefined {
    let place = 0;
    for (const simpler of edits) {
      if (place++ < from) continue;
      if (++tries > MOST_TRIES || budget.isSpent) return undefined;
      if (!stillFails(simpler)) continue;
      smallest = simpler;
      return place - 1;
    }
    return undefined;
  }

  /** After an edit that works it goes on from the same place, since those before it have only just been tried. */
  function sweep(editsOf: typeof cuts): boolean {
    const before = smallest;
    for (let place: number | undefined = 0; place !== undefined;) place = improve(editsOf(smallest), place);
    return smallest !== before;
  }

  // Numbers are worth lowering only in steps that stay.
  while (sweep(cuts) || sweep(reductions) || sweep(takeovers));
  return tidy(smallest);
}
