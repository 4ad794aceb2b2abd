import type { SwitchReason } from '@pintos-ts/kernel-core';
import { FIELDS, Kind, REASONS, type Log } from './log.js';

/** The places of a switch's numbers in `dispatches`. */
const enum Dispatch {
  Cpu,
  Overhead,
  PickReason,
  Count,
  Queue,
}

/** Reads a log's events by index. */
export class Events {
  readonly length: number;
  /** By event: where a switch's numbers begin in `dispatches`. */
  private readonly starts: Uint32Array;

  constructor(private readonly log: Log) {
    this.length = log.events.length / FIELDS;
    this.starts = new Uint32Array(this.length);
    for (let index = 0, start = 0; index < this.length; index++) {
      if (this.kind(index) !== Kind.Switch) continue;
      this.starts[index] = start;
      start += Dispatch.Queue + this.detail(index, Dispatch.Count);
    }
  }

  kind(index: number): Kind {
    return this.log.events[index * FIELDS] as Kind;
  }

  /** The index after the last stands for the end of the log. */
  time(index: number): number {
    return index < this.length ? (this.log.events[index * FIELDS + 1] as number) : this.log.end;
  }

  thread(index: number): number {
    return this.log.events[index * FIELDS + 2] as number;
  }

  other(index: number): number {
    return this.log.events[index * FIELDS + 3] as number;
  }

  value(index: number): number {
    return this.log.events[index * FIELDS + 4] as number;
  }

  // The rest are for switches.

  /** Why the last thread left. */
  reason(index: number): SwitchReason {
    return REASONS[this.value(index)] as SwitchReason;
  }

  cpu(index: number): number {
    return this.detail(index, Dispatch.Cpu);
  }

  /** The ticks that the new thread spends before its own work. */
  overhead(index: number): number {
    return this.detail(index, Dispatch.Overhead);
  }

  /** Why the new thread was picked, if the scheduler said. */
  pickReason(index: number): string | undefined {
    return this.log.pickReasons[this.detail(index, Dispatch.PickReason)] || undefined;
  }

  /** The first few of the scheduler's queue after the pick, if it said. */
  queue(index: number): number[] {
    const length = this.detail(index, Dispatch.Count);
    return Array.from({ length }, (_, place) => this.detail(index, Dispatch.Queue + place));
  }

  private detail(index: number, place: number): number {
    return this.log.dispatches[(this.starts[index] as number) + place] as number;
  }
}
