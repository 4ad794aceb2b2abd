import { byEvent, byTime, isStep } from '../analyse/axis.js';
import { busyTime } from '../analyse/cpus.js';
import { History } from '../analyse/history.js';
import { cpuTimeOf } from '../analyse/lane.js';
import { Replay } from '../analyse/replay.js';
import { stateAfter } from '../analyse/state.js';
import { Kind, type Log } from '../record/log.js';
import type { MetricsTable } from '../record/metrics.js';
import { lastUpTo } from './search.js';

export type Axis = 'time' | 'event';

/** A history, with what the page needs to move about in it. */
export class Run extends History {
  readonly positions: Record<Axis, Float64Array>;
  readonly steps: number[] = [];
  readonly prints: number[] = [];
  /** As far as the trace goes, in the order of `lanes`. */
  readonly cpuTimes: number[];
  readonly cpuTime: number;
  readonly mostCpuTime: number;
  /** By CPU. */
  readonly busyTimes: number[];
  /** For each switch that was a migration, the one that began the thread's turn before. */
  readonly moves: ReadonlyMap<number, number>;
  /** The second is kept at a switch, so that neither has to start again as the selection moves on. */
  private readonly replays: [Replay, Replay];

  constructor(
    log: Log,
    readonly metrics: MetricsTable,
  ) {
    super(log);
    const { events } = this;
    this.positions = { time: byTime(events), event: byEvent(events) };
    for (let index = 0; index < events.length; index++) {
      if (isStep(events, index)) this.steps.push(index);
      if (events.kind(index) === Kind.Print) this.prints.push(index);
    }
    this.cpuTimes = this.lanes.map((lane) => cpuTimeOf(events, lane));
    this.cpuTime = this.cpuTimes.reduce((sum, cpu) => sum + cpu, 0);
    this.mostCpuTime = this.cpuTimes.reduce((most, cpu) => Math.max(most, cpu), 0);
    this.busyTimes = this.cpus.map((cpu) => busyTime(events, cpu));
    this.moves = new Map(this.migrations.map(({ event, previous }) => [event, previous]));
    this.replays = [new Replay(this), new Replay(this)];
  }

  stateAt(event: number): Replay {
    return this.seek(0, event);
  }

  /** A CPU's last switch up to that event. */
  turnAt(event: number, cpu: number): number | undefined {
    const switches = this.cpus[cpu]?.switches ?? [];
    return switches[lastUpTo(switches, event)];
  }

  /** The state just after that switch. */
  switchBefore(event: number, cpu: number): Replay | undefined {
    const index = this.turnAt(event, cpu);
    return index === undefined ? undefined : this.seek(1, index);
  }

  /** The CPU that a thread has at that event, if any. */
  cpuOf(thread: number, event: number): number | undefined {
    const changes = this.lanes[thread - 1]?.changes ?? [];
    const change = changes[lastUpTo(changes, event)];
    const isRunning = change !== undefined && stateAfter(this.events, change, thread) === 'running';
    return isRunning ? this.events.cpu(change) : undefined;
  }

  /** The CPU on which an event took place, if that is known. */
  placeOf(event: number): number | undefined {
    const { events } = this;
    const kind = events.kind(event);
    if (kind === Kind.Switch) return events.cpu(event);
    return this.cpuOf(
      kind === Kind.Create || kind === Kind.Wake ? events.other(event) : events.thread(event),
      event - 1,
    );
  }

  valueAt(plot: string, thread: number, event: number): number | undefined {
    const points = this.plots.get(plot)?.get(thread) ?? [];
    const point = points[lastUpTo(points, event)];
    return point === undefined ? undefined : this.events.value(point);
  }

  /** The event at which a thread exits, or else the end. */
  endOf(thread: number): number {
    const last = this.lanes[thread - 1]?.changes.at(-1);
    return last !== undefined && stateAfter(this.events, last, thread) === 'gone' ? last : this.events.length;
  }

  /** A thread's part of all the CPU time that was used. */
  shareOf(thread: number): string {
    return this.cpuTime > 0 ? `${((100 * (this.cpuTimes[thread - 1] ?? 0)) / this.cpuTime).toFixed(1)}%` : '';
  }

  private seek(which: 0 | 1, event: number): Replay {
    if (this.replays[which].index > event) this.replays[which] = new Replay(this);
    const replay = this.replays[which];
    while (replay.index < event) replay.advance();
    return replay;
  }
}
