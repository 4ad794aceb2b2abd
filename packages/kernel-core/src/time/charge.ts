import { PARTS_PER_TICK } from '@pintos-ts/hw-timer';
import { tellOfCpuTime } from '../sched/policy.js';
import type { Core } from '../state/core.js';

/** Follows every move of the clock, and puts the time on the running thread's account. */
export function charge(core: Core, ticks: number, parts: number): void {
  const { running } = core.cpu;
  core.callsAtThisInstant = 0;
  if (core.machine.clock.ticks >= core.pauseTick) core.stepsLeft = 0;
  running.used.add(ticks, parts);
  if (core.hooks.charge !== undefined) tellOfCpuTime(core, running, ticks + parts / PARTS_PER_TICK);
}
