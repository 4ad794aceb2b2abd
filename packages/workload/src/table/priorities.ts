import { PRI_DEFAULT, PRI_MAX, PRI_MIN } from '@pintos-ts/kernel-core';
import { show } from '../error.js';
import type { Column } from './columns.js';
import { cellOf, faultAt } from './figures.js';
import type { Job, JobReader } from './jobs.js';

const LEVELS = PRI_MAX - PRI_MIN + 1;
const SAYS_LOWER_FIRST = /\b([01]|lower|smaller)\b[^,;\d]*\bhigh/i;

export interface PriorityReading {
  readonly priorityOrder: 'higher-first' | 'lower-first' | undefined;
  readonly priorityColumn?: 'exact' | 'tied';
}

/** Turns the priorities that the file has into the kernel's. */
export function settlePriorities(
  jobs: readonly Job[],
  column: Column | undefined,
  { firstPriority: { word, number }, firstEmpty }: JobReader,
  lowerIsHigher: boolean,
  notes: string[],
): PriorityReading {
  if (!column) return { priorityOrder: undefined };
  if (word && number) {
    const [earlier, later] = word.line < number.line ? [word, number] : [number, word];
    throw faultAt(
      later,
      column,
      `expected all words or all numbers, but line ${earlier.line} has ${show(cellOf(earlier, column))}`,
    );
  }
  if (word) {
    const flag = lowerIsHigher ? '; --lower-is-higher does not change them' : '';
    notes.push(`priorities are words: high is read as 41, medium or normal as 31, and low as 21${flag}`);
    return { priorityOrder: undefined, priorityColumn: 'exact' };
  }
  if (!lowerIsHigher && SAYS_LOWER_FIRST.test(column.header))
    notes.push(`${show(column.header)} suggests that lower numbers run first; if so, give --lower-is-higher`);
  const priorityOrder = lowerIsHigher ? 'lower-first' : 'higher-first';
  if (
    jobs.every(({ priority = PRI_DEFAULT }) => Number.isInteger(priority) && priority >= PRI_MIN && priority <= PRI_MAX)
  ) {
    if (lowerIsHigher) for (const job of jobs) if (job.priority !== undefined) job.priority = PRI_MAX - job.priority;
    return { priorityOrder, priorityColumn: 'exact' };
  }
  const empty = firstEmpty.get(column);
  if (empty)
    throw faultAt(
      empty,
      column,
      `expected a priority: the default has no place among numbers outside ${PRI_MIN} to ${PRI_MAX}`,
    );
  return { priorityOrder, priorityColumn: rank(jobs, lowerIsHigher, notes) ? 'tied' : 'exact' };
}

/** Puts any numbers in the kernel's range, in the same order. Returns whether there were too many to keep apart. */
function rank(jobs: readonly Job[], lowerIsHigher: boolean, notes: string[]): boolean {
  const values = Float64Array.from(new Set(jobs.map(({ priority }) => priority as number))).sort();
  const [count, least, most] = [values.length, values[0], values.at(-1)];
  const ranks = new Map<number, number>();
  values.forEach((value, index) => ranks.set(value, lowerIsHigher ? count - 1 - index : index));
  const areTooMany = count > LEVELS;
  const lowest = areTooMany ? PRI_MIN : Math.max(PRI_MIN, PRI_DEFAULT - (count >> 1));
  for (const job of jobs) {
    const priorityRank = ranks.get(job.priority as number) as number;
    job.priority = lowest + (areTooMany ? Math.floor((priorityRank * LEVELS) / count) : priorityRank);
    // With the new key last, V8 takes over twice the memory for each copy.
    if (areTooMany) job.params = { priorityRank, ...job.params };
  }
  const exact = areTooMany ? `; the param priorityRank has the exact order of all ${count}` : '';
  notes.push(
    `the kernel's priorities are whole numbers from ${PRI_MIN} to ${PRI_MAX}, so those from ${least} to ${most} ` +
      `are renumbered from ${lowest} to ${lowest + Math.min(count, LEVELS) - 1}, keeping their order${exact}`,
  );
  return areTooMany;
}
