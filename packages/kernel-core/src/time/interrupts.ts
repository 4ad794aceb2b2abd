import { tellOfTick } from '../sched/policy.js';
import { requestPreemption, takeDueSwitch } from '../sched/preempt.js';
import type { Core } from '../state/core.js';
import type { Cpu } from '../state/cpu.js';
import { Mode } from '../state/mode.js';
import type { Tcb } from '../state/tcb.js';
import { admitArrivals } from './arrivals.js';
import { wakeSleepers } from './sleep.js';

const hasInterruptsOn = (cpu: Cpu): boolean => cpu.running.interruptsOn;

/** Whether `serveInterrupts` would run a handler. */
export function isInterruptDue(core: Core): boolean {
  return (core.machine.interrupts.deliverable || core.cpu.tickPending) && canTakeInterrupt(core);
}

function canTakeInterrupt({ cpu, cpus, machine }: Core): boolean {
  return hasInterruptsOn(cpu) || (machine.interrupts.deliverable && cpus.some(hasInterruptsOn));
}

/** Runs the handlers of whatever is pending, if a CPU has interrupts on. Returns whether there was anything. */
export function serveInterrupts(core: Core): boolean {
  if (!isInterruptDue(core)) return false;
  runHandlers(core);
  return true;
}

function runHandlers(core: Core): void {
  const turn = core.cpu;
  core.mode = Mode.Handler;
  if (turn.tickPending && hasInterruptsOn(turn)) hearLateTick(core, turn);
  if (core.machine.interrupts.deliverable) {
    core.cpu = core.cpus.find(hasInterruptsOn) as Cpu;
    core.roster.recall(core.cpu);
    core.cpu.awaitsInterrupt = false;
    core.machine.interrupts.deliver();
    core.cpu = turn;
  }
  core.mode = Mode.Kernel;
}

/** The order here decides every tie: accounting, arrivals, sleepers, and last the running threads. */
export function timerInterrupt(core: Core): void {
  core.ticks++;
  if (core.cpus.length === 1) {
    countTicks(core.cpu, 1);
    tellOfTick(core);
  } else {
    tickEveryCpu(core);
  }
  if (core.nextArrival !== undefined) admitArrivals(core);
  if (core.nextWakeTick <= core.ticks) wakeSleepers(core);
  requestPreemption(core, 'tick');
}

function tickEveryCpu(core: Core): void {
  const timekeeper = core.cpu;
  const last = core.cpus.findLast(hasInterruptsOn);
  for (const cpu of core.cpus) {
    cpu.tickPending = !hasInterruptsOn(cpu);
    core.cpu = cpu;
    core.closesTick = cpu === last;
    if (cpu.tickPending) continue;
    countTicks(cpu, 1);
    if (cpu.switchDue !== undefined) core.roster.recall(cpu);
    tellOfTick(core);
  }
  core.cpu = timekeeper;
}

/** The rest of the machine has dealt with this tick already. */
function hearLateTick(core: Core, cpu: Cpu): void {
  cpu.tickPending = core.closesTick = false;
  countTicks(cpu, 1);
  tellOfTick(core);
  requestPreemption(core, 'tick');
}

export function countTicks(cpu: Cpu, ticks: number): void {
  cpu.awaitsInterrupt = false;
  cpu.ticks += ticks;
  cpu.running.ticks += ticks;
  if (cpu.sliceClock !== 'ticks' || cpu.inOverhead) return;
  cpu.slice.ticks -= ticks;
  if (cpu.slice.ticks <= 0) cpu.switchDue ??= 'slice';
}

/** Turning them on delivers what is pending, so it may preempt. */
export function setInterrupts(core: Core, thread: Tcb, on: boolean): void {
  thread.interruptsOn = on;
  serveInterrupts(core);
  takeDueSwitch(core);
}
