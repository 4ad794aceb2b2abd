import { ticksBetween } from '@pintos-ts/hw-timer';
import type { Events } from '../record/events.js';
import { stateAfter, type State } from './state.js';

/** One thread's life. */
export interface Lane {
  readonly id: number;
  /** The events at which its state changed. */
  readonly changes: number[];
}

/** The same as a workload's metrics. */
export interface Metrics {
  readonly arrival: number;
  finish: number | undefined;
  response: number | undefined;
  cpu: number;
  waiting: number;
  blocked: number;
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

const ACCOUNTS = { running: 'cpu', ready: 'waiting', blocked: 'blocked', asleep: 'blocked' } as const;

export function measure(events: Events, lane: Lane): Metrics {
  const arrival = events.time(lane.changes[0] as number);
  const last = lane.changes.at(-1) as number;
  const finish = stateAfter(events, last, lane.id) === 'gone' ? events.time(last) : undefined;
  const metrics: Metrics = { arrival, finish, response: undefined, cpu: 0, waiting: 0, blocked: 0 };
  eachSpan(events, lane, (state, from, to) => {
    metrics[ACCOUNTS[state]] += events.time(to) - events.time(from);
    if (state === 'running') metrics.response ??= events.time(from) - arrival;
  });
  return metrics;
}

/** The few that used most CPU time, in their own order. */
export function busiest(events: Events, lanes: readonly Lane[], count: number): Lane[] {
  if (lanes.length <= count) return [...lanes];
  const times = Float64Array.from(lanes, (lane) => measure(events, lane).cpu);
  const least = times.slice().sort().at(-count) as number;
  let ties = count - times.filter((time) => time > least).length;
  return lanes.filter((_, index) => (times[index] as number) > least || (times[index] === least && ties-- > 0));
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
