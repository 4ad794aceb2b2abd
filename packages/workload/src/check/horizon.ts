import { roundTicks } from '@pintos-ts/hw-timer';
import type { WorkloadError } from '../error.js';
import type { Timing } from '../plan.js';
import { commonMultiple } from '../releases.js';
import { limitFault } from './cost.js';
import { MAX_TOTAL } from './limits.js';

interface Timed {
  readonly arrival: number;
  readonly timing: Timing | undefined;
}

/** The time before which periodic jobs are released. */
export class Horizon {
  /** 0 if no thread has a period. */
  readonly until: number = 0;
  private readonly isDefault: boolean = false;

  constructor(threads: readonly Timed[], given: number | undefined) {
    const periods = new Set<number>();
    for (const { timing } of threads) if (timing && timing.period < Infinity) periods.add(timing.period);
    if (periods.size === 0) return;
    const lastArrival = threads.reduce((last, { arrival }) => Math.max(last, arrival), 0);
    this.isDefault = given === undefined;
    this.until = roundTicks(given ?? lastArrival + commonMultiple(periods, MAX_TOTAL));
    if (this.until > MAX_TOTAL) throw this.explain(limitFault('', MAX_TOTAL, 'ticks'));
  }

  /** Adds the cure to an error about a limit. */
  explain(error: WorkloadError): WorkloadError {
    error.message += this.isDefault
      ? '. Jobs are released for the least common multiple of the periods; give an earlier end with "until" in a workload file, or --until'
      : '';
    return error;
  }
}
