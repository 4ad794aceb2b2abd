import { byEvent, byTime, isStep } from '../analyse/axis.js';
import { History } from '../analyse/history.js';
import { measure, type Metrics } from '../analyse/lane.js';
import type { Replay } from '../analyse/replay.js';
import { Kind, type Log } from '../record/log.js';
import { lastUpTo } from './search.js';

export type Axis = 'time' | 'event';

/** A history, with what the page needs to move about in it. */
export class Run extends History {
  readonly positions: Record<Axis, Float64Array>;
  readonly steps: number[] = [];
  readonly prints: number[] = [];
  /** In the order of `lanes`. */
  readonly metrics: Metrics[];
  readonly cpuTime: number;
  readonly mostCpuTime: number;
  /** The second is kept at a switch, so that neither has to start again as the selection moves on. */
  private readonly replays: [Replay, Replay];

  constructor(log: Log) {
    super(log);
    const { events } = this;
    this.positions = { time: byTime(events), event: byEvent(events) };
    for (let index = 0; index < events.length; index++) {
      if (isStep(events, index)) this.steps.push(index);
      if (events.kind(index) === Kind.Print) this.prints.push(index);
    }
    this.metrics = this.lanes.map((lane) => measure(events, lane));
    this.cpuTime = this.metrics.reduce((sum, { cpu }) => sum + cpu, 0);
    this.mostCpuTime = this.metrics.reduce((most, { cpu }) => Math.max(most, cpu), 0);
    this.replays = [this.replay(), this.replay()];
  }

  stateAt(event: number): Replay {
    return this.seek(0, event);
  }

  /** The state just after the last switch up to that event. */
  switchBefore(event: number): Replay | undefined {
    const index = this.switches[lastUpTo(this.switches, event)];
    return index === undefined ? undefined : this.seek(1, index);
  }

  valueAt(plot: string, thread: number, event: number): number | undefined {
    const points = this.plots.get(plot)?.get(thread) ?? [];
    const point = points[lastUpTo(points, event)];
    return point === undefined ? undefined : this.events.value(point);
  }

  /** The event at which a thread exits, or else the end. */
  endOf(thread: number): number {
    const hasExited = this.metrics[thread - 1]?.finish !== undefined;
    return hasExited ? (this.lanes[thread - 1]?.changes.at(-1) as number) : this.events.length;
  }

  /** A thread's part of all the CPU time that was used. */
  shareOf(thread: number): string {
    return this.cpuTime > 0 ? `${((100 * (this.metrics[thread - 1]?.cpu ?? 0)) / this.cpuTime).toFixed(1)}%` : '';
  }

  private seek(which: 0 | 1, event: number): Replay {
    if (this.replays[which].index > event) this.replays[which] = this.replay();
    const replay = this.replays[which];
    while (replay.index < event) replay.advance();
    return replay;
  }
}
