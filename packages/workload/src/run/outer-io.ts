import { roundTicks, ticksBetween } from '@pintos-ts/hw-timer';
import type { Meter, RunResult, ThreadTimes } from '@pintos-ts/kernel-core';

interface Wait {
  readonly metrics: ThreadTimes;
  readonly from: number;
  readonly to: number;
  readonly endsJob: boolean;
}

/** I/O that the kernel never sees, because it comes before a thread's creation or after its exit. */
export class OuterIo {
  private readonly waits: Wait[] = [];
  private readonly meter: Meter;

  constructor(meter: Meter) {
    this.meter = meter;
  }

  add(metrics: ThreadTimes, from: number, to: number, endsJob: boolean): void {
    this.waits.push({ metrics, from, to, endsJob });
  }

  /** Returns the run's end. A machine with nothing left to run still sees its I/O out; one that was stopped does not. */
  close(haltTime: number, outcome: RunResult['outcome']): number {
    const wasStopped = outcome === 'timeout' || outcome === 'panic';
    const end = wasStopped ? haltTime : this.waits.reduce((latest, { to }) => Math.max(latest, to), haltTime);
    for (const { metrics, from, to, endsJob } of this.waits) {
      metrics.blocked = roundTicks(metrics.blocked + Math.max(0, ticksBetween(from, Math.min(to, end))));
      if (endsJob && to <= end) this.meter.finish(metrics, to);
    }
    return end;
  }
}
