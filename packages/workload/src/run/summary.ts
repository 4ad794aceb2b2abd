import type { Meter, RunResult } from '@pintos-ts/kernel-core';
import type { Summary } from './result.js';

export function summarise(meter: Meter, end: number, { busy, wasted }: RunResult['stats']): Summary {
  const [turnaround, waiting, response] = [meter.tally('turnaround'), meter.tally('waiting'), meter.tally('response')];
  const [missed, overhead] = [meter.tally('missed'), meter.tally('overhead')];
  return {
    turnaround: turnaround.mean,
    waiting: waiting.mean,
    response: response.mean,
    utilization: meter.utilization(end),
    switches: meter.switches,
    end,
    worst: { turnaround: turnaround.worst, waiting: waiting.worst, response: response.worst },
    ...(missed.mean !== null && { missed: missed.total }),
    ...(overhead.mean !== null && { overhead: overhead.total }),
    ...(busy && { migrations: meter.tally('migrations').total, wasted, busy }),
  };
}
