import { PARTS_PER_TICK, Time } from '@pintos-ts/hw-timer';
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

  // While the roster has it set aside: the clock's `parts` when it was last charged, and at its next change.
  asideSince: number | undefined = undefined;
  doneAt = 0;

  constructor(number: number, idle: Tcb) {
    this.number = idle.cpu = number;
    this.running = this.idle = idle;
    idle.status = 'running';
  }

  /** Puts time on the account of what it was doing. */
  spend(ticks: number, parts: number): void {
    const { running } = this;
    if (this.inOverhead) return void useUp(this.overhead, ticks, parts);
    running.used.add(ticks, parts);
    if (running.computing) running.computing = !useUp(running.work, ticks, parts);
    if (this.isTimingSlice() && useUp(this.slice, ticks, parts)) this.switchDue ??= 'slice';
  }

  /** Until the end of its overhead, work or slice, but at most a tick's worth. */
  partsUntilChange(): number {
    if (this.inOverhead) return partsUpToOneTick(this.overhead);
    const work = this.running.computing ? partsUpToOneTick(this.running.work) : PARTS_PER_TICK;
    return this.isTimingSlice() ? Math.min(work, partsUpToOneTick(this.slice)) : work;
  }

  /** With interrupts off, a thread runs on past the end of its slice. */
  private isTimingSlice(): boolean {
    return this.sliceClock === 'cpu' && !isZero(this.slice);
  }
}

export const isZero = (time: Time): boolean => time.ticks === 0 && time.parts === 0;

/** Returns whether nothing is left. */
const useUp = (time: Time, ticks: number, parts: number): boolean => isZero(time.add(0 - ticks, 0 - parts));

const partsUpToOneTick = (time: Time): number => (time.ticks > 0 ? PARTS_PER_TICK : time.parts);
