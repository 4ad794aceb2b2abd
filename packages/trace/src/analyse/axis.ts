import type { Events } from '../record/events.js';
import { Kind } from '../record/log.js';
import type { History } from './history.js';

// An axis gives each event a position, and the log's end one more.

export function byTime(events: Events): Float64Array {
  return new Float64Array(events.length + 1).map((_, index) => events.time(index));
}

/** A plotted value is no step of the story. */
export const isStep = (events: Events, index: number): boolean => events.kind(index) !== Kind.Plot;

export function byEvent(events: Events): Float64Array {
  let count = 0;
  return new Float64Array(events.length + 1).map((_, index) =>
    index === events.length || isStep(events, index) ? count++ : Math.max(0, count - 1),
  );
}

/** Each turn on the CPU takes one unit. What the thread does in it stands at its end. */
export function bySwitch(events: Events): Float64Array {
  let count = 0;
  return new Float64Array(events.length + 1).map((_, index) => (events.kind(index) === Kind.Switch ? count++ : count));
}

/** Whether most of a run's switches come at one instant, where a time axis would hide them. */
export function isInstant({ events, switches, log }: History): boolean {
  const middle = events.time(switches[switches.length >> 1] ?? 0);
  const together = switches.filter((index) => events.time(index) === middle).length;
  return log.end === 0 || together > Math.max(4 * log.cpus, switches.length / 2);
}

/** The least of 1, 2 or 5 times a power of ten that is no less than `size`. */
export function roundStep(size: number): number {
  const power = 10 ** Math.floor(Math.log10(size));
  return ([1, 2, 5].find((digit) => digit * power >= size) ?? 10) * power;
}
