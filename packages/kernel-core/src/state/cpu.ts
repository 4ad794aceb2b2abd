import { Time } from '@pintos-ts/hw-timer';
import type { Tcb } from './tcb.js';
import type { SpinlockData } from './waitables.js';

/** What wears a slice down: timer interrupts, or exact CPU time. */
export type SliceClock = 'ticks' | 'cpu';

/** What one processor owns. Its interrupt level is that of its running thread. */
export class Cpu {
  readonly number: number;
  running: Tcb;
  /** Runs when nothing else does. */
  readonly idle: Tcb;

  // Leaving the CPU
  /** A switch that was asked for and has yet to happen. */
  switchDue: 'slice' | 'outranked' | 'interrupt' | undefined = undefined;
  /**
   * What is left of the running thread's slice, and what wears it down. An endless one has the clock `'none'`: every tick
   * looks at this, and a field of strings alone is quicker to compare.
   */
  sliceClock: SliceClock | 'none' = 'none';
  readonly slice = new Time();

  // Interrupts
  /** Timer interrupts heard. */
  ticks = 0;
  /** Whether a tick came while interrupts were off here, and on elsewhere. */
  tickPending = false;
  /** Whether the running thread is in `cpu.spin()`. */
  awaitsInterrupt = false;

  // Spinlocks. Their holder cannot leave, so the CPU keeps track of them.
  readonly spinlocks: SpinlockData[] = [];
  spinningOn: SpinlockData | undefined = undefined;
  /** The interrupt level to go back to when the last is released. */
  interruptsWereOn = true;

  // Switch and migration costs
  /** The last thread here, idle aside. */
  lastThread: Tcb | undefined = undefined;
  inOverhead = false;
  readonly overhead = new Time();

  // What it has seen of the other CPUs' doings: `core.changes` and `core.news.count`, as they were at its last pick.
  changesSeen = -1;
  newsSeen = 0;
  /** Ready threads whose affinity names this CPU. */
  readyPinned = 0;

  constructor(number: number, idle: Tcb) {
    this.number = idle.cpu = number;
    this.running = this.idle = idle;
    idle.status = 'running';
  }
}
