import type { Outcome } from '../../jobs/jobs.js';

export const LATENCIES = ['turnaround', 'waiting', 'response'] as const;

const EXTRAS = ['missed', 'migrations', 'wasted', 'overhead'] as const;

/** The figures that only deadlines, several CPUs or a cost of switching bring. */
export const extrasOf = (outcomes: readonly Outcome[]): (typeof EXTRAS)[number][] =>
  EXTRAS.filter((key) => outcomes.some(({ summary }) => (key === 'overhead' ? summary[key] : key in summary)));

export const figure = (value: number | null | undefined): string =>
  typeof value !== 'number' ? '–' : String(Number(value < 0.1 ? value.toPrecision(2) : value.toFixed(2)));

export const percent = (share: number | null): string => `${(100 * (share ?? 0)).toFixed(1)}%`;
