import { roundTicks } from '@pintos-ts/hw-timer';
import { NICE_MIN, type Thread } from '@pintos-ts/kernel-core';

/** Linux's weights, from nice -20 to 19. Each is about 1.25 times the next. */
const WEIGHTS = [
  88761, 71755, 56483, 46273, 36291, 29154, 23254, 18705, 14949, 11916, 9548, 7620, 6100, 4904, 3906, 3121, 2501, 1991,
  1586, 1277, 1024, 820, 655, 526, 423, 335, 272, 215, 172, 137, 110, 87, 70, 56, 45, 36, 29, 23, 18, 15,
];
const WEIGHT_AT_NICE_0 = 1024;

const weightAt = (nice: number): number => WEIGHTS[Math.min(nice - NICE_MIN, WEIGHTS.length - 1)] as number;

export type FairThread = Thread<Account>;

/** What `cfs` keeps for a thread. */
export class Account {
  /** Virtual runtime: CPU time, scaled so that it passes more slowly for a heavier thread. */
  vruntime = 0;
  weight: number;
  // The vruntime is computed from these totals and rounded, so that equal runs tie however they were cut up.
  private base = 0;
  private ticksSinceBase = 0;

  /** `cpu` is the one whose queue it belongs to. */
  constructor(
    public cpu: number,
    nice: number,
  ) {
    this.weight = weightAt(nice);
  }

  charge(ticks: number): void {
    this.ticksSinceBase = roundTicks(this.ticksSinceBase + ticks);
    this.vruntime = roundTicks(this.base + (this.ticksSinceBase * WEIGHT_AT_NICE_0) / this.weight);
  }

  setVruntime(vruntime: number): void {
    this.vruntime = this.base = roundTicks(vruntime);
    this.ticksSinceBase = 0;
  }

  setNice(nice: number): void {
    this.setVruntime(this.vruntime);
    this.weight = weightAt(nice);
  }
}
