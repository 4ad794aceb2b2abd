import { PARTS_PER_TICK, Time } from '@pintos-ts/hw-timer';
import type { Tcb } from './tcb.js';
import type { SpinlockData } from './waitables.js';

/** What a slice counts: timer interrupts, or exact CPU time. */
export type SliceClock = 'ticks' | 'cpu';

type DueSwitch = 'slice' | 'outranked' | 'interrupt';

/** What one processor owns. Its interrupt level is that of its running thread. */
export class Cpu {
  readonly number: number;
  running: Tcb;
  /** Runs when nothing else does. */
  readonly idle: Tcb;
  /** `core.changes`, as it was when the idle thread last had the scheduler pick. */
  changesSeen = -1;

  // Leaving the CPU
  /** A switch that was asked for and has yet to happen. */
  switchDue: DueSwitch | undefined = undefined;
  /** What the running thread's slice counts, and what is left of it. An endless slice has the clock `'none'`. */
  sliceClock: SliceClock | 'none' = 'none';
  readonly slice = new Time();
  /** How many slices and timers of next to no length the scheduler has asked for here, and in which tick. */
  readonly tinySteps = { count: 0, tick: 0 };

  // Interrupts
  /** Timer interrupts heard. */
  ticks = 0;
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

  constructor(number: number, idle: Tcb) {
    this.number = idle.cpu = number;
    this.running = this.idle = idle;
    idle.status = 'running';
  }

  get isIdle(): boolean {
    return this.running === this.idle;
  }

  get canSwitch(): boolean {
    return this.running.interruptsOn && !this.isIdle && !this.inOverhead;
  }

  /** Asks that the running thread give way as soon as it can. The first reason stands. */
  requestSwitch(reason: DueSwitch): void {
    this.switchDue ??= reason;
  }

  /** Puts time on the account of what it was doing. */
  spend(ticks: number, parts: number): void {
    const { running } = this;
    if (this.inOverhead) return void useUp(this.overhead, ticks, parts);
    running.used.add(ticks, parts);
    if (running.computing) running.computing = !useUp(running.work, ticks, parts);
    if (this.isTimingSlice() && useUp(this.slice, ticks, parts)) this.requestSwitch('slice');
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
