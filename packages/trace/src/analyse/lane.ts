import { ticksBetween } from '@pintos-ts/hw-timer';
import type { Events } from '../record/events.js';
import { stateAfter, type State } from './state.js';

/** One thread's life. */
export interface Lane {
  readonly id: number;
  /** The events at which its state changed. */
  readonly changes: number[];
}

/** Visits each state of a lane, with the events that begin and end it. */
export function eachSpan(
  events: Events,
  { id, changes }: Lane,
  visit: (state: Exclude<State, 'gone'>, from: number, to: number) => void,
): void {
  changes.forEach((from, position) => {
    const state = stateAfter(events, from, id);
    if (state !== 'gone') visit(state, from, changes[position + 1] ?? events.length);
  });
}

/** As far as the trace goes. It is for drawing: the tables' figures are the meter's. */
export function cpuTimeOf(events: Events, lane: Lane): number {
  let total = 0;
  eachSpan(events, lane, (state, from, to) => {
    if (state === 'running') total += events.time(to) - events.time(from);
  });
  return total;
}

/** The few that used most CPU time, in their own order. */
export function busiest(events: Events, lanes: readonly Lane[], count: number): Lane[] {
  if (lanes.length <= count) return [...lanes];
  const ranked = lanes.map((lane) => ({ lane, time: cpuTimeOf(events, lane) })).sort((a, b) => b.time - a.time);
  const chosen = new Set(ranked.slice(0, count).map(({ lane }) => lane));
  return lanes.filter((lane) => chosen.has(lane));
}

export interface Wait {
  readonly thread: number;
  readonly from: number;
  readonly to: number;
  readonly duration: number;
}

export function longestWaitIn(events: Events, lanes: readonly Lane[]): Wait | undefined {
  let longest: Wait | undefined;
  for (const lane of lanes) {
    eachSpan(events, lane, (state, from, to) => {
      const duration = ticksBetween(events.time(from), events.time(to));
      if (state === 'ready' && duration > (longest?.duration ?? 0)) longest = { thread: lane.id, from, to, duration };
    });
  }
  return longest;
}
