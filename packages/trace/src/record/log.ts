import type { RunResult, SwitchReason, WaitObject } from '@pintos-ts/kernel-core';

/** Every event has a kind, a time, a `thread`, an `other` and a `value`. Thread 0 is idle, or no one. */
export const enum Kind {
  /** `other` is the creator, and `value` the priority. */
  Create,
  /** `thread` takes over from `other`. `value` indexes `REASONS`. */
  Switch,
  /** `other` is the object waited on, and `value` the tick slept until. Either may be 0, for none. */
  Block,
  /** `other` is the waker. */
  Wake,
  Exit,
  /** `other` is the base priority, and `value` the effective one. */
  Priority,
  /** `other` is the lock. */
  Acquire,
  Release,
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

export interface ThreadInfo {
  readonly name: string;
  /** At its creation. */
  readonly basePriority: number;
  /** At its end. */
  nice: number;
}

export interface ObjectInfo {
  readonly kind: WaitObject['kind'];
  readonly name: string;
}

/** A run as plain data. A page carries it as JSON, and works out everything else. */
export interface Log {
  readonly scheduler: string;
  readonly flags: readonly string[];
  readonly frequency: number;
  /** `FIELDS` numbers to an event. */
  readonly events: ArrayLike<number>;
  /** By id. */
  readonly threads: readonly ThreadInfo[];
  /** By id, from 1. */
  readonly objects: readonly ObjectInfo[];
  readonly lines: readonly string[];
  readonly plots: readonly string[];
  /** The time up to which the events are complete. */
  readonly end: number;
  readonly dropped: number;
  /** Absent while the run goes on. */
  readonly outcome?: RunResult['outcome'];
  readonly report: string;
}

/** Reads a log's events by index. */
export class Events {
  readonly length: number;
  private readonly numbers: ArrayLike<number>;
  private readonly end: number;

  constructor({ events, end }: Log) {
    this.numbers = events;
    this.length = events.length / FIELDS;
    this.end = end;
  }

  kind(index: number): Kind {
    return this.numbers[index * FIELDS] as Kind;
  }

  /** The index after the last stands for the end of the log. */
  time(index: number): number {
    return index < this.length ? (this.numbers[index * FIELDS + 1] as number) : this.end;
  }

  thread(index: number): number {
    return this.numbers[index * FIELDS + 2] as number;
  }

  other(index: number): number {
    return this.numbers[index * FIELDS + 3] as number;
  }

  value(index: number): number {
    return this.numbers[index * FIELDS + 4] as number;
  }

  reason(index: number): SwitchReason {
    return REASONS[this.value(index)] as SwitchReason;
  }
}
