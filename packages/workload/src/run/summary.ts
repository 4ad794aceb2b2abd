import { PARTS_PER_TICK } from '@pintos-ts/hw-timer';
import type { Meter, RunResult } from '@pintos-ts/kernel-core';
import type { PlannedThread } from '../plan.js';
import { commonMultiple } from '../releases.js';
import type { Summary } from './result.js';

/** In ticks. The parts of a longer one could not all be counted exactly. */
const LONGEST_CYCLE = 1e6;

export function summarise(
  meter: Meter,
  planned: readonly PlannedThread[],
  end: number,
  { busy, wasted }: RunResult['stats'],
): Summary {
  const [turnaround, waiting, response] = [meter.tally('turnaround'), meter.tally('waiting'), meter.tally('response')];
  // Each tally is a pass over what may be a million threads, so none is made in vain.
  const timed = planned.filter(({ timing }) => timing);
  const overhead = meter.threads[0]?.overhead === undefined ? undefined : meter.tally('overhead').total;
  const utilization = meter.utilization(end);
  const periodic = timed.filter(({ timing }) => Number.isFinite(timing?.period));
  return {
    turnaround: turnaround.mean,
    waiting: waiting.mean,
    response: response.mean,
    utilization,
    efficiency: overhead ? meter.efficiency(end) : utilization,
    switches: meter.switches,
    end,
    worst: { turnaround: turnaround.worst, waiting: waiting.worst, response: response.worst },
    ...(timed.length > 0 && { missed: meter.tally('missed').total, worstResponse: meter.tally('worstResponse').worst }),
    ...(periodic.length > 0 && { demand: demandOf(periodic) }),
    ...(overhead !== undefined && { overhead }),
    ...(busy && { migrations: meter.tally('migrations').total, wasted, busy }),
  };
}

/** It is summed over a whole cycle where there is one, so that a task set that just fills the CPU has exactly 1. */
function demandOf(periodic: readonly PlannedThread[]): number {
  const periodOf = ({ timing }: PlannedThread): number => timing?.period as number;
  const cycle = commonMultiple(new Set(periodic.map(periodOf)), LONGEST_CYCLE);
  if (cycle === Infinity) return periodic.reduce((sum, each) => sum + each.block.cpu / periodOf(each), 0);
  const parts = (ticks: number): number => Math.round(ticks * PARTS_PER_TICK);
  const work = periodic.reduce((sum, each) => sum + parts(each.block.cpu) * Math.round(cycle / periodOf(each)), 0);
  return work / parts(cycle);
}
