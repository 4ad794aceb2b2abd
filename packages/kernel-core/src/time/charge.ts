import { PARTS_PER_TICK, type Time } from '@pintos-ts/hw-timer';
import { tellOfCpuTime } from '../sched/policy.js';
import type { Core } from '../state/core.js';
import type { Cpu } from '../state/cpu.js';

/** Follows every move of the clock. */
export function charge(core: Core, ticks: number, parts: number): void {
  const { cpus } = core;
  for (let number = 0; number < cpus.length; number++) chargeCpu(core, cpus[number] as Cpu, ticks, parts);
  noteNewInstant(core, ticks + parts / PARTS_PER_TICK);
}

export function noteNewInstant(core: Core, ticksPassed: number): void {
  core.callsAtThisInstant = core.timersAtThisInstant = 0;
  if (core.machine.clock.ticks >= core.pauseTick) core.stepsLeft = 0;
  if (core.hooks.charge !== undefined) tellScheduler(core, ticksPassed);
}

/** Puts the time on the account of what a CPU was doing. */
function chargeCpu(core: Core, cpu: Cpu, ticks: number, parts: number): void {
  const { running } = cpu;
  if (cpu.inOverhead) return void useUp(cpu.overhead, ticks, parts);
  running.used.add(ticks, parts);
  if (running.computing) running.computing = !useUp(running.work, ticks, parts);
  else if (running === cpu.idle && hasWorkWaiting(core, cpu)) core.wasted.add(ticks, parts);
  if (isTimingSlice(cpu) && useUp(cpu.slice, ticks, parts)) cpu.switchDue ??= 'slice';
}

function tellScheduler(core: Core, ticks: number): void {
  const turn = core.cpu;
  for (const cpu of core.cpus) {
    core.cpu = cpu;
    if (!cpu.inOverhead) tellOfCpuTime(core, cpu.running, ticks);
  }
  core.cpu = turn;
}

/** Returns whether nothing is left. */
const useUp = (time: Time, ticks: number, parts: number): boolean => isZero(time.add(0 - ticks, 0 - parts));

const hasWorkWaiting = (core: Core, cpu: Cpu): boolean => core.readyCount > core.readyPinned || cpu.readyPinned > 0;

/** With interrupts off, a thread runs on past the end of its slice. */
export const isTimingSlice = (cpu: Cpu): boolean => cpu.sliceClock === 'cpu' && !isZero(cpu.slice);

export const isZero = (time: Time): boolean => time.ticks === 0 && time.parts === 0;
