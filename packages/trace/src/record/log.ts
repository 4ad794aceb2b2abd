import type { RunResult, SwitchReason, WaitObject } from '@pintos-ts/kernel-core';

/** Every event has a kind, a time, a `thread`, an `other` and a `value`. Thread 0 is idle, or no one. */
export const enum Kind {
  /** `other` is the creator, and `value` the priority. */
  Create,
  /** `thread` takes over from `other`. `value` indexes `REASONS`. The rest is in `dispatches`. */
  Switch,
  /** `other` is the object waited on, and `value` the tick slept until. Either may be 0, for none; a timed wait has both. */
  Block,
  /** `other` is the waker. */
  Wake,
  Exit,
  /** `other` is the base priority, and `value` the effective one. */
  Priority,
  /** `other` is the lock. */
  Acquire,
  Release,
  /** `other` is the spinlock that it starts to wait for. */
  Spin,
  /** The thread begins a job. `other` is its release, and `value` when it is due. */
  Job,
  /** It is done with a job, which ends after `value` more ticks of I/O. With none, its next `Job` or `Exit` will do. */
  JobDone,
  /** `other` indexes `lines`. */
  Print,
  /** `other` indexes `plots`. */
  Plot,
}

export const FIELDS = 5;

export const REASONS: readonly SwitchReason[] = [
  'slice',
  'outranked',
  'interrupt',
  'yielded',
  'blocked',
  'slept',
  'exited',
  'idle',
];

/** That many of the reasons, from the first, leave the thread ready. */
export const STAYS_READY = 4;

export interface ThreadInfo {
  readonly name: string;
  /** At its creation. */
  readonly basePriority: number;
  readonly affinity?: readonly number[];
  /** At its end. */
  nice: number;
}

export interface ObjectInfo {
  readonly kind: WaitObject['kind'] | 'spinlock';
  readonly name: string;
}

/**
 * A run as plain data. A page carries it as JSON, and works out everything else. Events and switches are flat lists of
 * numbers, since an object for each would make a long run's page far larger. `Events` reads them.
 */
export interface Log {
  readonly scheduler: string;
  readonly flags: readonly string[];
  readonly frequency: number;
  readonly cpus: number;
  /** `FIELDS` numbers to an event. */
  readonly events: readonly number[];
  /** For each switch: its CPU, its overhead, an index into `pickReasons`, a count, and that many threads of the queue. */
  readonly dispatches: readonly number[];
  /** The scheduler's reasons for its picks, from 1. */
  readonly pickReasons: readonly string[];
  /** By id. */
  readonly threads: readonly ThreadInfo[];
  /** By id, from 1. */
  readonly objects: readonly ObjectInfo[];
  readonly lines: readonly string[];
  readonly plots: readonly string[];
  /** The time up to which the events are complete. */
  readonly end: number;
  readonly dropped: number;
  /** For a whole record of a workload that has ended: the deadlines missed, also by jobs that no thread took up. */
  readonly missed?: number;
  /** Absent while the run goes on. */
  readonly outcome?: RunResult['outcome'];
  readonly report: string;
}
