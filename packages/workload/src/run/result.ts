import type { RunResult, ThreadTimes } from '@pintos-ts/kernel-core';

export interface LogEntry {
  readonly tick: number;
  readonly thread: string;
  readonly text: string;
  /** The effective priority. */
  readonly priority: number;
  /** Times 100, if the scheduler keeps a load average. */
  readonly recentCpu?: number;
  readonly loadAvg?: number;
}

export interface Stretch {
  readonly thread: string;
  readonly start: number;
  readonly end: number;
  /** With several CPUs: the number of this one. */
  readonly cpu?: number;
}

/** Its times are absolute. */
export interface JobRecord {
  readonly release: number;
  readonly deadline: number;
  readonly finish: number | null;
}

export interface ThreadMetrics extends Readonly<ThreadTimes> {
  /** With a period or a deadline. */
  readonly jobs?: readonly JobRecord[];
}

/** Over the threads that have a value; null if none has. */
export interface Latencies {
  readonly turnaround: number | null;
  readonly waiting: number | null;
  readonly response: number | null;
}

/** The latencies are means. */
export interface Summary extends Latencies {
  readonly worst: Latencies;
  /** CPU time over the time from 0 to `end`, on all CPUs. */
  readonly utilization: number;
  /** `utilization` without the overhead of switches and migrations. */
  readonly efficiency: number;
  /** With periods: the sum of each periodic thread's CPU time for one job over its period, or the task set's utilisation. */
  readonly demand?: number;
  /** With periods or deadlines: the largest of the threads'. `worst.response` is the longest wait for a first dispatch. */
  readonly worstResponse?: number | null;
  /** Dispatches of a thread other than the one that last had the CPU, the first dispatch and idle aside. */
  readonly switches: number;
  readonly end: number;
  /** The totals of the threads', if they have them. */
  readonly migrations?: number;
  readonly overhead?: number;
  readonly missed?: number;
  /** With several CPUs: the ticks that they spent idle while a thread that may run there was ready. */
  readonly wasted?: number;
  /** With several CPUs: the ticks that each spent on threads. */
  readonly busy?: readonly number[];
}

/** Plain data, fit for `JSON.stringify`. Times are in ticks. */
export interface WorkloadResult {
  readonly scheduler: string;
  readonly outcome: RunResult['outcome'];
  /** Why the run did not finish. Empty if it did. */
  readonly report: string;
  readonly log: readonly LogEntry[];
  /** Who had the CPU: no idle, no empty stretches, and touching stretches of one thread merged. In order of start. */
  readonly timeline: readonly Stretch[];
  /** In file order, and then those that `create` steps made, in order of creation. */
  readonly threads: readonly ThreadMetrics[];
  readonly summary: Summary;
  /** Present if the log, the timeline or the jobs passed `maxEntries`: how many later entries each lacks. */
  readonly omitted?: { readonly log: number; readonly timeline: number; readonly jobs?: number };
}

export type Mutable<T> = { -readonly [Key in keyof T]: T[Key] };
