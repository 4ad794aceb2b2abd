import type { Entry, Run } from '../log/run.js';
import { durationOf } from '../workloads/workload.js';

/** An entry of the log, or a timer interrupt. */
export type Moment = Logged | Tick;

export interface Logged {
  readonly kind: 'entry';
  readonly tick: number;
  readonly index: number;
  readonly entry: Entry;
}

export interface Tick {
  readonly kind: 'tick';
  readonly tick: number;
  /** Of the next entry. */
  readonly index: number;
  /** The thread that was computing. With none, the CPU should be idle. */
  readonly running: number | undefined;
}

/** Puts the ticks between the entries. It stops early where the clock does what no run allows for. */
export function momentsOf({ entries, start, workload, ending }: Run): { moments: Moment[]; isWhole: boolean } {
  const moments: Moment[] = [];
  const end = start + durationOf(workload);
  let now = entries[0]?.tick ?? start;
  let computing: number | undefined;

  function tickTo(tick: number, index: number): void {
    for (; now < tick; computing = undefined) moments.push({ kind: 'tick', tick: ++now, index, running: computing });
  }

  for (const [index, entry] of entries.entries()) {
    const { tick, step, thread } = entry;
    if (tick < now + (computing === undefined ? 0 : 1) || tick > end + SLOWEST) return { moments, isWhole: false };
    tickTo(tick, index);
    moments.push({ kind: 'entry', tick, index, entry });
    computing = step.call === 'compute' ? thread : undefined;
  }
  if (ending.kind === 'ended') tickTo(Math.max(end, now + 2), entries.length);
  return { moments, isWhole: true };
}

/** A run that is later than this many ticks is not worth following. */
const SLOWEST = 1000;
