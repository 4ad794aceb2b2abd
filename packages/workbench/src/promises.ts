import type { PromiseName } from '@pintos-ts/testkit';
import { promiseOf, type PromiseSet } from '@pintos-ts/testkit/internal';
import { UsageError } from './usage-error.js';

/** What each promise measures, and in what. */
const MEASURES: Readonly<Record<PromiseName, readonly [what: string, unit: string]>> = {
  'work-conserving': ['the longest wait beside an idle CPU', ' ticks'],
  priority: ['the longest wait behind a lower thread', ' ticks'],
  'bounded-wait': ['the longest wait', ' ticks'],
  fair: ['the furthest that a thread fell behind its share', ' ticks'],
  deadlines: ['the heaviest load, as a share of what EDF is sure to manage,', '%'],
};

/** A promise that is unknown, or has a bad bound, is bad usage. */
export function readPromises(stated: readonly string[]): PromiseSet[] {
  try {
    return stated.map(promiseOf);
  } catch (error) {
    throw new UsageError((error as Error).message);
  }
}

/** The greatest value that a promise, or a user's rule, measured in a pass. */
export function describeWorst(rule: string, value: number, promises: readonly PromiseSet[]): string {
  const shown = (figure: number): string => figure.toLocaleString('en-US', { maximumFractionDigits: 2 });
  const bounds = promises.filter(({ name }) => name === rule).map(({ bound }) => bound);
  if (bounds.length === 0) return `${rule}: the worst value seen was ${shown(value)}.`;
  const [what, unit] = MEASURES[rule as PromiseName];
  return `${rule}: ${what} was ${shown(value)}${unit}; the bound is ${bounds.map(shown).join(' and ')}${unit}.`;
}
