import { PARTS_PER_TICK, roundTicks } from '@pintos-ts/hw-timer';
import type { RunResult } from '@pintos-ts/kernel-core';
import type { Latencies, Summary, ThreadMetrics } from './result.js';

type Tally = Record<'sum' | 'most' | 'count', number>;

/** Divides whole numbers of parts, which rounds only once: 0.6 / 3 is 0.19999999999999998. */
function ratio(a: number, b: number): number {
  if (Number.isInteger(a) && Number.isInteger(b)) return a / b;
  return Math.round(a * PARTS_PER_TICK) / Math.round(b * PARTS_PER_TICK);
}

/** The sum, the greatest and the number of the values that the threads have. */
function tally(
  threads: readonly ThreadMetrics[],
  valueOf: (thread: ThreadMetrics) => number | null | undefined,
): Tally {
  const result = { sum: 0, most: 0, count: 0 };
  threads.forEach((thread) => {
    const value = valueOf(thread);
    if (typeof value !== 'number') return;
    result.sum = roundTicks(result.sum + value);
    result.most = Math.max(result.most, value);
    result.count++;
  });
  return result;
}

export function summarise(
  threads: readonly ThreadMetrics[],
  switches: number,
  end: number,
  { busy, wasted }: RunResult['stats'],
): Summary {
  const turnaround = tally(threads, (thread) => thread.turnaround);
  const waiting = tally(threads, (thread) => thread.waiting);
  const response = tally(threads, (thread) => thread.response);
  function latencies(figure: (tally: Tally) => number): Latencies {
    const over = (each: Tally): number | null => (each.count > 0 ? figure(each) : null);
    return { turnaround: over(turnaround), waiting: over(waiting), response: over(response) };
  }
  const overhead = tally(threads, (thread) => thread.overhead);
  const missed = tally(threads, (thread) => thread.missed);
  return {
    ...latencies(({ sum, count }) => ratio(sum, count)),
    utilization: end > 0 ? ratio(tally(threads, ({ cpu }) => cpu).sum, end * (busy?.length ?? 1)) : 0,
    switches,
    end,
    worst: latencies(({ most }) => most),
    ...(missed.count > 0 && { missed: missed.sum }),
    ...(overhead.count > 0 && { overhead: overhead.sum }),
    ...(busy && { migrations: tally(threads, ({ migrations }) => migrations).sum, wasted, busy }),
  };
}
