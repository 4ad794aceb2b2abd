import type { Attempt } from './attempt.js';
import { causeOf } from './cause.js';

export interface Run extends Attempt {
  /** Absent for the run without jitter. */
  readonly seed: number | undefined;
}

export const reached = ({ result }: Attempt, limit: 'time' | 'calls'): boolean =>
  result?.outcome === 'timeout' && result.limit === limit;

/** Counts the runs, and keeps the simplest of each cause. */
export class Tally {
  runs = 0;
  cutOff = 0;
  first: Run | undefined;
  readonly schedules = new Set<number>();
  readonly causes = new Map<string, { count: number; simplest: Run }>();
  private readonly isMeantToGoOn: boolean;

  constructor(isMeantToGoOn: boolean) {
    this.isMeantToGoOn = isMeantToGoOn;
  }

  add(run: Run): void {
    this.runs++;
    this.first ??= run;
    this.schedules.add(run.schedule);
    if (this.isMeantToGoOn && reached(run, 'time')) return void this.cutOff++;
    if (run.result?.outcome === 'finished') return;
    const cause = causeOf(run.result);
    const { count = 0, simplest = run } = this.causes.get(cause) ?? {};
    this.causes.set(cause, { count: count + 1, simplest: run.switches < simplest.switches ? run : simplest });
  }

  addPlain(run: Run): void {
    if (run.result?.outcome === 'finished' || this.causes.has(causeOf(run.result))) return;
    this.causes.set(causeOf(run.result), { count: 0, simplest: run });
  }
}
