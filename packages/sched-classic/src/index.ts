import type { SchedulerPlugin } from '@pintos-ts/kernel-core';
import { fifo, rr } from './in-order.js';
import { lottery } from './lottery.js';
import { sjf, srtf } from './shortest.js';
import { stride } from './stride.js';

export { fifo, lottery, rr, sjf, srtf, stride };

/** All six. */
export function classic(): SchedulerPlugin[] {
  return [fifo(), rr(), sjf(), srtf(), lottery(), stride()];
}
