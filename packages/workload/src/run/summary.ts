import { PARTS_PER_TICK, roundTicks } from '@pintos-ts/hw-timer';
import type { Latencies, Summary, ThreadMetrics } from './result.js';

const sum = (values: number[]): number => values.reduce((total, value) => roundTicks(total + value), 0);

/** Divides whole numbers of parts, which rounds only once: 0.6 / 3 is 0.19999999999999998. */
function ratio(a: number, b: number): number {
  if (Number.isInteger(a) && Number.isInteger(b)) return a / b;
  return Math.round(a * PARTS_PER_TICK) / Math.round(b * PARTS_PER_TICK);
}

export function summarise(threads: readonly ThreadMetrics[], switches: number, end: number): Summary {
  function latencies(combine: (values: number[]) => number): Latencies {
    const over = (key: keyof Latencies): number | null => {
      const values = threads.map((thread) => thread[key]).filter((value) => value !== null);
      return values.length > 0 ? combine(values) : null;
    };
    return { turnaround: over('turnaround'), waiting: over('waiting'), response: over('response') };
  }
  return {
    ...latencies((values) => ratio(sum(values), values.length)),
    utilization: end > 0 ? ratio(sum(threads.map(({ cpu }) => cpu)), end) : 0,
    switches,
    end,
    worst: latencies((values) => values.reduce((a, b) => Math.max(a, b))),
  };
}
