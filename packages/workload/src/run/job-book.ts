import { roundTicks, ticksBetween } from '@pintos-ts/hw-timer';
import type { Timing } from '../plan.js';
import { jobCount, releaseOf, releasesBefore } from '../releases.js';
import type { JobRecord, Mutable, ThreadMetrics } from './result.js';

interface Page {
  readonly metrics: Mutable<ThreadMetrics> & { jobs: JobRecord[]; missed: number };
  readonly timing: Timing;
  readonly count: number;
  recorded: number;
  /** The latest job's finish. It is recorded only later, since the run may be stopped while that job's last I/O is under way. */
  pending: number | undefined;
}

/** Keeps the first jobs of all threads together, and counts every miss. */
export class JobBook {
  omitted = 0;
  private readonly pages = new Map<ThreadMetrics, Page>();
  private readonly until: number;
  private room: number;

  constructor(until: number, capacity: number) {
    this.until = until;
    this.room = capacity;
  }

  open(metrics: ThreadMetrics, timing: Timing): void {
    const count = jobCount(this.until, metrics.arrival, timing);
    this.pages.set(metrics, {
      metrics: Object.assign(metrics, { missed: 0, worstResponse: null, jobs: [] }),
      timing,
      count,
      recorded: 0,
      pending: undefined,
    });
  }

  finished(metrics: ThreadMetrics, time: number): void {
    const page = this.pages.get(metrics) as Page;
    if (page.pending !== undefined) this.record(page, page.pending);
    page.pending = time;
  }

  /** Adds the jobs that were released and never finished. They may be far too many to go through. */
  close(end: number): void {
    for (const page of this.pages.values()) {
      const { metrics, timing, count, pending } = page;
      if (pending !== undefined && pending <= end) this.record(page, pending);
      const before = (time: number): number => Math.min(count, releasesBefore(time, metrics.arrival, timing));
      const released =
        before(end) + Number(before(end) < count && releaseOf(metrics.arrival, timing, before(end)) === end);
      metrics.missed += Math.max(0, before(roundTicks(end - timing.deadline)) - page.recorded);
      while (page.recorded < released && this.room > 0) this.record(page, null);
      this.omitted += released - page.recorded;
    }
  }

  private record(page: Page, finish: number | null): void {
    const { metrics, timing } = page;
    const release = releaseOf(metrics.arrival, timing, page.recorded++);
    const deadline = roundTicks(release + timing.deadline);
    if (finish !== null && finish > deadline) metrics.missed++;
    if (finish !== null) metrics.worstResponse = Math.max(metrics.worstResponse ?? 0, ticksBetween(release, finish));
    if (this.room-- > 0) metrics.jobs.push({ release, deadline, finish });
    else this.omitted++;
  }
}
