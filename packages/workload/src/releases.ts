import { PARTS_PER_TICK, roundTicks, Time } from '@pintos-ts/hw-timer';
import type { Timing } from './plan.js';

// When a thread's jobs are released. Each time is worked out from the arrival, so that periods do not drift.

export function timingOf(period: number | undefined, deadline = period): Timing | undefined {
  if (deadline === undefined) return undefined;
  return { period: period === undefined ? Infinity : roundTicks(period), deadline: roundTicks(deadline) };
}

export const releaseOf = (arrival: number, { period }: Timing, job: number): number =>
  job === 0 ? arrival : roundTicks(arrival + job * period);

/** How many releases come strictly before that time. */
export function releasesBefore(time: number, arrival: number, timing: Timing): number {
  // One short, in case the division has rounded up.
  let count = Math.max(0, Math.ceil((time - arrival) / timing.period) - 1);
  for (const most = count + 2; count < most && releaseOf(arrival, timing, count) < time;) count++;
  return count;
}

export const jobCount = (until: number, arrival: number, timing: Timing | undefined): number =>
  timing && timing.period < Infinity ? releasesBefore(until, arrival, timing) : 1;

/** What the scheduler is told of a thread's first job. */
export function timingParams(arrival: number, { period, deadline }: Timing): Record<string, number> {
  return { ...(period < Infinity && { period }), deadline, release: arrival, due: roundTicks(arrival + deadline) };
}

/** The least common multiple, or `Infinity` as soon as it passes the limit. */
export function commonMultiple(periods: Iterable<number>, limit: number): number {
  const perTick = BigInt(PARTS_PER_TICK);
  const divisor = (a: bigint, b: bigint): bigint => (b === 0n ? a : divisor(b, a % b));
  let multiple = 1n;
  for (const period of periods) {
    const time = new Time().set(period);
    const parts = BigInt(time.ticks) * perTick + BigInt(time.parts);
    multiple *= parts / divisor(multiple, parts);
    if (multiple > BigInt(limit) * perTick) return Infinity;
  }
  return Number(multiple / perTick) + Number(multiple % perTick) / PARTS_PER_TICK;
}
