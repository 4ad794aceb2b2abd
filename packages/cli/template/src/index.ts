import { defineScheduler, Queue, type Flag, type Thread } from '@pintos-ts/kernel-core';

/** What the policy keeps for each thread, as `thread.data`. */
interface Usage {
  slicesUsedUp: number;
}

const slice: Flag<number> = { name: 'slice', help: 'the slice, in timer ticks', default: 4, min: 1, integer: true };

/** Favours short jobs: whoever has used up the fewest slices runs next. Change the key, and it is another policy. */
export default defineScheduler<Usage>({
  name: 'my-policy',
  description: 'fewest used-up slices first',
  flags: [slice],
  // Called once per boot. Keep all state in here.
  create(host) {
    // Lowest key first; among equals, the one that has waited longest.
    const ready = new Queue<Thread<Usage>>();
    return {
      threadCreated: () => ({ slicesUsedUp: 0 }),
      enqueue(thread, reason) {
        if (reason === 'slice') thread.data.slicesUsedUp++;
        ready.push(thread, thread.data.slicesUsedUp);
      },
      pick: () => ready.pop(),
      slice: () => host.flag(slice),
    };
  },
});
