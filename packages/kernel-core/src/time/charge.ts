import { PARTS_PER_TICK } from '@pintos-ts/hw-timer';
import { tellOfCpuTime } from '../sched/policy.js';
import type { Core } from '../state/core.js';
import type { Cpu } from '../state/cpu.js';

/** Follows every move of the clock. */
export function charge(core: Core, ticks: number, parts: number): void {
  if (core.cpus.length === 1) core.cpu.spend(ticks, parts);
  else chargeSeveral(core, ticks, parts);
  noteNewInstant(core, ticks + parts / PARTS_PER_TICK);
}

export function noteNewInstant(core: Core, ticksPassed: number): void {
  core.callsAtThisInstant = core.timersAtThisInstant = 0;
  if (core.machine.clock.ticks >= core.pauseTick) core.stepsLeft = 0;
  if (core.hooks.charge !== undefined) tellScheduler(core, ticksPassed);
}

function chargeSeveral(core: Core, ticks: number, parts: number): void {
  const { roster, cpus } = core;
  for (let number = roster.watchedFrom(0); number < cpus.length; number = roster.watchedFrom(number + 1)) {
    const cpu = cpus[number] as Cpu;
    cpu.spend(ticks, parts);
    if (cpu.running === cpu.idle && hasWorkWaiting(core, cpu)) core.wasted.add(ticks, parts);
  }
  roster.recallDone(core.machine.clock.parts);
}

function tellScheduler(core: Core, ticks: number): void {
  const turn = core.cpu;
  for (const cpu of core.cpus) {
    core.cpu = cpu;
    if (!cpu.inOverhead) tellOfCpuTime(core, cpu.running, ticks);
  }
  core.cpu = turn;
}

const hasWorkWaiting = (core: Core, cpu: Cpu): boolean => core.readyCount > core.readyPinned || cpu.readyPinned > 0;
