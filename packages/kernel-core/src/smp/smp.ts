import type { Core } from '../state/core.js';
import type { Smp } from '../state/smp.js';
import { CpuInterrupts } from './interrupts.js';
import { pickLimiter } from './livelock.js';
import { PendingPreemptions } from './preemption.js';
import { ReadyCounts } from './ready-counts.js';
import { endTurn, retrier } from './turns.js';

// Symmetric multiprocessing. This folder holds all that only several CPUs need.

export function createSmp(core: Core): Smp {
  const counts = new ReadyCounts(core);
  const preemptions = new PendingPreemptions(core);
  const interrupts = new CpuInterrupts(core);
  const limitPicks = pickLimiter(core);
  return {
    wasted: counts.wasted,
    get closesTick() {
      return interrupts.closesTick;
    },
    threadReadied: (thread) => counts.add(thread, 1),
    threadPicked(from, to, reason) {
      limitPicks(reason);
      counts.add(to, -1);
      // With affinities, a thread that is left ready here may outrank one on another CPU.
      if (to.affinity !== undefined || counts.pinned > 0) preemptions.addFollowUp(reason);
      preemptions.notePick();
      // What an idle CPU is given may depend on what this one runs, or has stopped running.
      if (!from.isIdle || !to.isIdle) core.changes++;
    },
    timePassed: (ticks, parts) => counts.chargeWaste(ticks, parts),
    askEveryCpu: (cause) => preemptions.add(cause),
    retryIdleCpus: retrier(core),
    endTurn: () => endTurn(core, preemptions),
    isInterruptDue: () => interrupts.isDue(),
    deliverInterrupts: () => interrupts.deliver(),
    tickEveryCpu: () => interrupts.tickEveryCpu(),
  };
}
