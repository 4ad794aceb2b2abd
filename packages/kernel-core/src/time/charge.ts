import { PARTS_PER_TICK } from '@pintos-ts/hw-timer';
import { callHook } from '../sched/policy.js';
import type { Core } from '../state/core.js';

/** Follows every move of the clock: puts the time on each CPU's account, and tells the scheduler. */
export function charge(core: Core, ticks: number, parts: number): void {
  for (const cpu of core.cpus) cpu.spend(ticks, parts);
  core.smp?.timePassed(ticks, parts);
  core.callsAtThisInstant = core.timersAtThisInstant = 0;
  if (core.machine.clock.ticks >= core.pauseTick) core.stepsLeft = 0;
  if (core.hooks.charge === undefined) return;

  const turn = core.cpu;
  for (const cpu of core.cpus) {
    core.cpu = cpu;
    if (!cpu.isIdle && !cpu.inOverhead) callHook(core, 'charge', cpu.running, ticks + parts / PARTS_PER_TICK);
  }
  core.cpu = turn;
}
