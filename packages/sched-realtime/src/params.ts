import { ticksBetween } from '@pintos-ts/hw-timer';
import type { Thread } from '@pintos-ts/kernel-core';

// A param that is no number counts as absent: a table's column "deadline" may well hold dates or words.

const numberIn = (value: unknown): number | undefined => (typeof value === 'number' ? value : undefined);

/** `Infinity` if the thread has none. */
export function periodOf({ name, params }: Thread): number {
  const period = numberIn(params.period) ?? Infinity;
  if (period > 0) return period;
  throw new RangeError(`the period of "${name}" must be above 0, got ${period}`);
}

/** How long after its release a job is due. By default, when the next is released. */
export function deadlineOf(thread: Thread): number {
  const deadline = numberIn(thread.params.deadline) ?? periodOf(thread);
  if (deadline >= 0) return deadline;
  throw new RangeError(`the deadline of "${thread.name}" must be 0 or more, got ${deadline}`);
}

/** When the job at hand was released, if the thread says. */
export const releaseOf = ({ params }: Thread): number | undefined => numberIn(params.release);

/** The CPU time that the burst at hand still needs; 0 if the thread does not say. */
export function workLeft({ cpuTime, params }: Thread): number {
  return Math.max(0, ticksBetween(cpuTime, (numberIn(params.burstStart) ?? 0) + (numberIn(params.burst) ?? 0)));
}

/** When the job at hand is due, if the thread says. */
export const dueOf = ({ params }: Thread): number | undefined => numberIn(params.due);
