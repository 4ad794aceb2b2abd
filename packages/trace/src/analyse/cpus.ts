import { ticksBetween } from '@pintos-ts/hw-timer';
import type { Events } from '../record/events.js';
import { Kind } from '../record/log.js';
import type { Replay } from './replay.js';

/** From one event to another. */
export interface Stretch {
  readonly from: number;
  to: number;
}

/** A running thread's wait for a spinlock. */
export interface Spin extends Stretch {
  readonly thread: number;
  readonly lock: number;
}

/** A CPU's idle time, all through which some thread that may run there was ready. */
export interface IdleStretch extends Stretch {
  readonly cpu: number;
  /** The one that had waited longest at the start. */
  readonly thread: number;
  /** Whether that one waited to the end. */
  isOneWait: boolean;
}

/** A switch to a thread that last ran on another CPU. */
export interface Migration {
  readonly event: number;
  /** The switch that began its turn there. */
  readonly previous: number;
}

/** One CPU's life. Every list is in order. */
export interface CpuLane {
  readonly id: number;
  readonly switches: number[];
  readonly spins: Spin[];
  readonly idleStretches: IdleStretch[];
}

/** Follows a replay, and sorts what it sees by CPU. */
export class CpuWatch {
  readonly lanes: CpuLane[];
  readonly migrations: Migration[] = [];
  /** By thread: the switch that began its last turn. */
  private readonly lastTurns: number[] = [];

  constructor(cpus: number) {
    this.lanes = Array.from({ length: cpus }, (_, id) => ({ id, switches: [], spins: [], idleStretches: [] }));
  }

  /** Files the replay's last event. */
  file(replay: Replay): void {
    const { index, namedLog } = replay;
    const { events } = namedLog;
    const kind = events.kind(index);
    const thread = replay.thread(events.thread(index));
    if (kind === Kind.Switch) {
      this.lanes[replay.cpu]?.switches.push(index);
      if (replay.cameFrom !== undefined)
        this.migrations.push({ event: index, previous: this.lastTurns[thread.id] as number });
      this.lastTurns[thread.id] = index;
    } else if (kind === Kind.Spin) {
      const spin = { thread: thread.id, lock: events.other(index), from: index, to: events.length };
      this.lanes[thread.cpu as number]?.spins.push(spin);
    } else if (kind === Kind.Acquire) {
      const spin = this.lanes[thread.cpu ?? 0]?.spins.at(-1);
      if (spin?.thread === thread.id) spin.to = Math.min(spin.to, index);
    }
  }

  /** Looks at the stretch of time that follows the replay's last event. */
  watch(replay: Replay): void {
    const { ready, running, index, namedLog } = replay;
    if (ready.size === 0) return;
    for (const { id: cpu, idleStretches, switches } of this.lanes) {
      const waiter = running[cpu]?.id === 0 ? ready.longestFor(cpu) : undefined;
      if (!waiter) continue;
      const last = idleStretches.at(-1);
      if (
        last &&
        namedLog.events.time(last.to) === namedLog.events.time(index) &&
        (switches.at(-1) ?? 0) <= last.from
      ) {
        last.to = index + 1;
        last.isOneWait &&= waiter.id === last.thread;
      } else idleStretches.push({ cpu, thread: waiter.id, isOneWait: true, from: index, to: index + 1 });
    }
  }
}

export const lengthOf = (events: Events, { from, to }: Stretch): number =>
  ticksBetween(events.time(from), events.time(to));

/** Visits each turn that a thread had on a CPU. */
export function eachTurn(
  events: Events,
  { switches }: CpuLane,
  visit: (thread: number, from: number, to: number) => void,
): void {
  switches.forEach((from, position) => {
    if (events.thread(from) !== 0) visit(events.thread(from), from, switches[position + 1] ?? events.length);
  });
}

/** The overhead at the start of a turn, which the end of the run may cut short. */
export const overheadOf = (events: Events, from: number, to: number): number =>
  Math.min(events.overhead(from), events.time(to) - events.time(from));

export function busyTime(events: Events, lane: CpuLane): number {
  let total = 0;
  eachTurn(events, lane, (_, from, to) => (total += lengthOf(events, { from, to })));
  return total;
}

export function longestIdleStretch(events: Events, lanes: readonly CpuLane[]): IdleStretch | undefined {
  let longest: IdleStretch | undefined;
  for (const stretch of lanes.flatMap(({ idleStretches }) => idleStretches)) {
    if (!longest || lengthOf(events, stretch) > lengthOf(events, longest)) longest = stretch;
  }
  return longest;
}
