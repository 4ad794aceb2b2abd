import { Time } from '@pintos-ts/hw-timer';
import type { Tcb } from './tcb.js';

/** What one processor owns. */
export class Cpu {
  running: Tcb;
  /** A switch that was asked for and has yet to happen. */
  switchDue: 'slice' | 'outranked' | 'interrupt' | undefined = undefined;
  /** What is left of the running thread's slice, and what wears it down. An endless one has no clock. */
  sliceClock: 'ticks' | 'cpu' | undefined = undefined;
  readonly slice = new Time();
  /** Runs when nothing else does. */
  readonly idle: Tcb;

  constructor(idle: Tcb) {
    this.running = this.idle = idle;
    idle.status = 'running';
  }
}
