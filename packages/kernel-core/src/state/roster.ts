import { PARTS_PER_TICK } from '@pintos-ts/hw-timer';
import { Queue } from '../queue/queue.js';
import type { Cpu } from './cpu.js';

/**
 * Which of several CPUs need watching. One whose thread only computes is set aside, and is charged only at each tick and
 * when it is recalled. So a move of the clock between ticks costs no more when more CPUs are busy.
 */
export class Roster {
  private readonly cpus: readonly Cpu[];
  /** The clock's `parts`, as far as the watched CPUs have been charged. */
  private now = 0;
  /** A bit for each CPU that is watched, 32 to a word. */
  private readonly watched = [0, 0];
  /** The others, if they are done before the next tick, by `doneAt`. */
  private readonly doneSoon = new Queue<Cpu>();

  constructor(cpus: readonly Cpu[]) {
    this.cpus = cpus;
    for (const cpu of cpus) this.flip(cpu);
  }

  /** The first CPU that is watched, from that number on. */
  watchedFrom(number: number): Cpu | undefined {
    for (let word = number >> 5, mask = -1 << number; word < this.watched.length; word++, mask = -1) {
      const bits = (this.watched[word] as number) & mask;
      if (bits !== 0) return this.cpus[32 * word + lowestBit(bits)];
    }
    return undefined;
  }

  /** Before the clock moves. Returns how many parts it may move before any CPU has a change. */
  setBusyAside(): number {
    let soonest = this.doneSoon.peek()?.doneAt ?? PARTS_PER_TICK;
    for (let cpu = this.watchedFrom(0); cpu !== undefined; cpu = this.watchedFrom(cpu.number + 1)) {
      soonest = Math.min(soonest, this.plan(cpu));
    }
    return soonest - this.now;
  }

  /** After the clock has moved, to a time that has these `parts`. */
  recallDone(now: number): void {
    this.now = now;
    if (now === 0) return this.beginTick();
    for (let cpu = this.doneSoon.peek(); cpu?.doneAt === now; cpu = this.doneSoon.peek()) this.recall(cpu);
  }

  /** Brings a CPU's accounts up to date, and watches it again. Whoever asks a switch of another CPU calls this. */
  recall(cpu: Cpu, now = this.now): void {
    if (cpu.asideSince === undefined) return;
    cpu.spend(0, now - cpu.asideSince);
    cpu.asideSince = undefined;
    this.flip(cpu);
    if (cpu.doneAt < PARTS_PER_TICK) this.doneSoon.remove(cpu);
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
      if (cpu.doneAt < PARTS_PER_TICK) this.doneSoon.push(cpu, cpu.doneAt);
    }
    return cpu.doneAt;
  }

  private flip({ number }: Cpu): void {
    (this.watched[number >> 5] as number) ^= 1 << number;
  }
}

const lowestBit = (bits: number): number => 31 - Math.clz32(bits & -bits);
