import { PARTS_PER_TICK } from '@pintos-ts/hw-timer';
import { Agenda } from './agenda.js';
import type { Cpu } from './cpu.js';

/**
 * Which of several CPUs need watching. One whose thread only computes is set aside, and is charged only at each tick and
 * when it is recalled. So the clock can move between ticks without visiting every busy CPU.
 */
export class Roster {
  private readonly cpus: readonly Cpu[];
  /** The clock's `parts`, as far as the watched CPUs have been charged. */
  private now = 0;
  /** A bit for each CPU that is set aside, 32 to a word. */
  private readonly aside = [0, 0];
  /** Those of them that are done before the next tick. */
  private readonly doneSoon = new Agenda();

  constructor(cpus: readonly Cpu[]) {
    this.cpus = cpus;
  }

  /** The number of the first watched CPU from this one on. If there is none, it is past the last CPU. */
  watchedFrom(number: number): number {
    for (let from = number; from < this.cpus.length; from = (from | 31) + 1) {
      const watched = ~(this.aside[from >> 5] as number) >> from;
      if ((watched & 1) !== 0) return from;
      if (watched !== 0) return from + lowestBit(watched);
    }
    return this.cpus.length;
  }

  /** Before the clock moves. Returns how many parts it may move before any CPU has a change. */
  setBusyAside(): number {
    const { cpus } = this;
    let soonest = Math.min(this.doneSoon.firstTime, PARTS_PER_TICK);
    for (let number = this.watchedFrom(0); number < cpus.length; number = this.watchedFrom(number + 1)) {
      const cpu = cpus[number] as Cpu;
      if (cpu.running !== cpu.idle) soonest = Math.min(soonest, this.plan(cpu));
    }
    return soonest - this.now;
  }

  /** After the clock has moved, to a time that has these `parts`. */
  recallDone(now: number): void {
    this.now = now;
    if (now === 0) return this.beginTick();
    while (this.doneSoon.firstTime === now) this.recall(this.cpus[this.doneSoon.firstCpu] as Cpu);
  }

  /** Brings a CPU's accounts up to date, and watches it again. Whoever asks a switch of another CPU calls this. */
  recall(cpu: Cpu, now = this.now): void {
    if (cpu.asideSince === undefined) return;
    cpu.spend(0, now - cpu.asideSince);
    cpu.asideSince = undefined;
    this.flip(cpu);
    if (cpu.doneAt < PARTS_PER_TICK) this.doneSoon.remove(cpu.doneAt, cpu.number);
  }

  /** The parts of a tick that a CPU's thread has used, and has yet to be charged for. */
  owedOn({ asideSince, inOverhead }: Cpu): number {
    return asideSince === undefined || inOverhead ? 0 : this.now - asideSince;
  }

  private beginTick(): void {
    for (const cpu of this.cpus) {
      if (cpu.asideSince === undefined) continue;
      this.recall(cpu, PARTS_PER_TICK);
      this.plan(cpu);
    }
  }

  /** Sets a watched CPU aside if it can be. Returns the clock's `parts` at its next change, or else at the next tick. */
  private plan(cpu: Cpu): number {
    const { now } = this;
    cpu.doneAt = now + Math.min(cpu.partsUntilChange(), PARTS_PER_TICK - now);
    // Overhead that has just run out leaves the thread `computing`.
    if (cpu.running.computing && cpu.switchDue === undefined && cpu.doneAt > now) {
      cpu.asideSince = now;
      this.flip(cpu);
      if (cpu.doneAt < PARTS_PER_TICK) this.doneSoon.add(cpu.doneAt, cpu.number);
    }
    return cpu.doneAt;
  }

  private flip({ number }: Cpu): void {
    (this.aside[number >> 5] as number) ^= 1 << number;
  }
}

const lowestBit = (bits: number): number => 31 - Math.clz32(bits & -bits);
