import { ticksBetween } from '@pintos-ts/hw-timer';
import type { Flag, Scheduler, SchedulerHost, Thread } from '@pintos-ts/kernel-core';

export const quantum: Flag<number> = { name: 'quantum', help: 'the slice, in ticks', default: 4, min: 0.001 };

/** A textbook quantum is CPU time from dispatch, wherever the timer ticks fall. */
export function quantumSlices(host: SchedulerHost): Pick<Scheduler, 'slice' | 'sliceClock'> {
  const ticks = host.flag(quantum);
  return { slice: () => ticks, sliceClock: 'cpu' };
}

export function ticketsOf({ name, params: { tickets = 100 } }: Thread): number {
  if (typeof tickets === 'number' && Number.isSafeInteger(tickets) && tickets > 0) return tickets;
  throw new RangeError(`the tickets of "${name}" must be a positive integer, got ${tickets}`);
}

/** The CPU time of the burst at hand. A thread that does not declare it goes after all that do. */
export function burstOf({ name, params: { burst = Infinity } }: Thread): number {
  if (typeof burst === 'number' && burst >= 0) return burst;
  throw new RangeError(`the burst of "${name}" must be a number of 0 or more, got ${burst}`);
}

/** The thread's `cpuTime` when the burst at hand began. */
function burstStartOf({ name, params: { burstStart = 0 } }: Thread): number {
  if (typeof burstStart === 'number' && burstStart >= 0) return burstStart;
  throw new RangeError(`the burstStart of "${name}" must be a number of 0 or more, got ${burstStart}`);
}

/** What is left of the burst at hand. Rounded, so that floating-point noise does not break a tie. */
export const remaining = (thread: Thread): number =>
  Math.max(0, ticksBetween(thread.cpuTime, burstStartOf(thread) + burstOf(thread)));

/** Higher runs first. The kernel has only 64 priorities, so a table with more gives their order in a param. */
export function rankOf({ name, priority, params: { priorityRank = priority } }: Thread): number {
  if (typeof priorityRank === 'number' && Number.isInteger(priorityRank)) return priorityRank;
  throw new RangeError(`the priorityRank of "${name}" must be an integer, got ${priorityRank}`);
}
