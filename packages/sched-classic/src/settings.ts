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

/** A thread that does not declare its demand goes after all that do. */
export function burstOf({ name, params: { burst = Infinity } }: Thread): number {
  if (typeof burst === 'number' && burst >= 0) return burst;
  throw new RangeError(`the burst of "${name}" must be a number of 0 or more, got ${burst}`);
}
