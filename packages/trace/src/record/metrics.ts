import type { Meter, ThreadTimes } from '@pintos-ts/kernel-core';
import type { Log } from './log.js';

const COLUMNS = ['arrival', 'finish', 'turnaround', 'waiting', 'response', 'cpu', 'blocked'] as const;
/** Only several CPUs, a cost of switching or deadlines bring these. */
const EXTRA_COLUMNS = ['overhead', 'migrations', 'missed', 'worstResponse'] as const;
export const AVERAGED = ['turnaround', 'waiting', 'response'] as const;

/** The meter's figures, as plain data for a page. They cover the whole run, even if the trace was full. */
export interface MetricsTable {
  readonly columns: readonly string[];
  /** A thread is known by its id, or by its name if the kernel never created it. */
  readonly rows: readonly (readonly [thread: number | string, ...cells: (number | null)[]])[];
  /** In the order of `AVERAGED`, and over all threads, listed or not. */
  readonly means: readonly (number | null)[];
  readonly cpuTime: number;
}

/** Lists the threads that the log knows of. If that is whole, those that did nothing but I/O or never arrived follow. */
export function metricsTable(meter: Meter, { threads, dropped }: Log): MetricsTable {
  meter.catchUp();
  const columns = [...COLUMNS, ...EXTRA_COLUMNS.filter((key) => meter.tally(key).mean !== null)];
  const listed = new Map<ThreadTimes, number | string>();
  for (let id = 1; id < threads.length; id++) listed.set(meter.timesOf(id), id);
  for (const times of dropped > 0 ? [] : meter.threads) if (!listed.has(times)) listed.set(times, times.name);
  return {
    columns,
    rows: Array.from(listed, ([times, thread]) => [thread, ...columns.map((key) => times[key] ?? null)]),
    means: AVERAGED.map((key) => meter.tally(key).mean),
    cpuTime: meter.tally('cpu').total,
  };
}
