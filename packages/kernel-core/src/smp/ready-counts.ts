import { Time } from '@pintos-ts/hw-timer';
import type { Core } from '../state/core.js';
import type { Tcb } from '../state/tcb.js';

/** Counts the ready threads that have an affinity, to know whether an idle CPU has work waiting. */
export class ReadyCounts {
  readonly wasted = new Time();
  pinned = 0;
  /** By CPU: those of them that may run there. */
  private readonly pinnedTo: number[];

  constructor(private readonly core: Core) {
    this.pinnedTo = core.cpus.map(() => 0);
  }

  add({ affinity }: Tcb, change: 1 | -1): void {
    if (affinity === undefined) return;
    this.pinned += change;
    for (const number of affinity) (this.pinnedTo[number] as number) += change;
  }

  chargeWaste(ticks: number, parts: number): void {
    const isAnyUnpinned = this.core.readyCount > this.pinned;
    for (const { isIdle, number } of this.core.cpus) {
      if (isIdle && (isAnyUnpinned || this.pinnedTo[number] !== 0)) this.wasted.add(ticks, parts);
    }
  }
}
