import type { Thread } from '@pintos-ts/kernel-core';
import type { Rule } from '../rules/rule.js';
import { holderFor, undisturbedBasePriority } from './base-priority.js';

/** How many holders a donation must pass through. */
const DEPTH = 8;

/** What the threads that wait for one holder, directly or through others, give it. */
interface Gifts {
  /** The one of highest base priority, and how many holders its donation passes through to get here. */
  best: Thread;
  distance: number;
  /** The longest chain that ends here. */
  depth: number;
  /** The highest base priority among those who wait for this holder's own locks. */
  direct: number;
}

/** Works donation out afresh, from who waits for whom and from base priorities alone. */
function giftsTo(threads: ReadonlySet<Thread>): Map<Thread, Gifts> {
  const all = new Map<Thread, Gifts>();
  for (const donor of threads) {
    // The count ends a deadlock's cycle.
    for (let holder = holderFor(donor), distance = 1; holder && distance <= threads.size; distance++) {
      const gifts = all.get(holder) ?? { best: donor, distance, depth: 0, direct: 0 };
      if (donor.basePriority > gifts.best.basePriority) Object.assign(gifts, { best: donor, distance });
      if (distance === 1) gifts.direct = Math.max(gifts.direct, donor.basePriority);
      gifts.depth = Math.max(gifts.depth, distance);
      all.set(holder, gifts);
      holder = holderFor(holder);
    }
  }
  return all;
}

function routeOf({ best, distance }: Gifts): string {
  const links: string[] = [];
  for (let waiter = best; links.length < distance; waiter = holderFor(waiter) as Thread) {
    links.push(`waits for lock ${waiter.waitingOn?.name} of ${holderFor(waiter)?.name}`);
  }
  return `${best.name} (priority ${best.basePriority}) ${links.join(', which ')}`;
}

export const donation: Rule = {
  number: 7,
  multiCpu: false,
  name: 'Donation',
  statement: `A lock's holder always has the highest of its base priority and the priorities of those who now wait for its locks, through chains of up to ${DEPTH} holders.`,
  restsOn: [undisturbedBasePriority],
  watch: (run) => ({
    settled() {
      for (const [holder, gifts] of giftsTo(run.threads)) {
        const { name, priority, basePriority, status } = holder;
        const full = Math.max(basePriority, gifts.best.basePriority);
        if (priority === full || status === 'dying') continue;
        // Past the depth that is asked for, all that is sure to arrive is what the last link gives.
        if (gifts.depth > DEPTH && priority < full && priority >= Math.max(basePriority, gifts.direct)) {
          run.note(`Donation stops somewhere beyond ${DEPTH} holders.`);
          continue;
        }
        const why = full > basePriority ? routeOf(gifts) : 'that is its base, and none of its waiters is higher';
        return run.fail({
          threads: [holder, gifts.best],
          seen: `${name} has priority ${priority}, and its base is ${basePriority}.`,
          required: `${full}, because ${why}.`,
        });
      }
    },
  }),
};
