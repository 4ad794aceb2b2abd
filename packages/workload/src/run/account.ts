import type { Mutable, ThreadMetrics } from './result.js';

export type Metrics = Mutable<ThreadMetrics>;

/** What is known of a live thread. */
export interface Account {
  readonly metrics: Metrics;
  state: 'waiting' | 'cpu' | 'blocked' | undefined;
  since: number;
  /** Where it runs, or last ran. */
  cpu: number | undefined;
  /** What its present stretch begins with. */
  overhead: number;
  /** The I/O that ends the job, after the thread has exited. */
  lastIo: number;
}

export function openAccount(metrics: Metrics, created: number): Account {
  return { metrics, state: 'waiting', since: created, cpu: undefined, overhead: 0, lastIo: 0 };
}
