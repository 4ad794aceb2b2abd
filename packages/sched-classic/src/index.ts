import type { SchedulerPlugin } from '@pintos-ts/kernel-core';
import { fifo, rr } from './in-order.js';
import { lottery } from './lottery.js';
import { sjf, srtf } from './shortest.js';
import { stride } from './stride.js';

export { fifo, lottery, rr, sjf, srtf, stride };
export { hrrn } from './hrrn.js';
export { ljf, lrtf } from './longest.js';
export { mlfq } from './mlfq.js';
export { mlq } from './mlq.js';
export { priorityNp, priorityP, priorityRr } from './priorities.js';

/** `fifo`, `rr`, `sjf`, `srtf`, `lottery` and `stride`. The list is fixed, since programs add their own plugins to it. */
export function classic(): SchedulerPlugin[] {
  return [fifo(), rr(), sjf(), srtf(), lottery(), stride()];
}
