import { callHook } from '../sched/policy.js';
import { requestPreemption, takeDueSwitch } from '../sched/preempt.js';
import type { Core } from '../state/core.js';
import type { Cpu } from '../state/cpu.js';
import { Mode } from '../state/mode.js';
import type { Tcb } from '../state/tcb.js';
import { admitArrivals } from './arrivals.js';
import { wakeSleepers } from './sleep.js';

/** Whether `serveInterrupts` would run a handler. */
export function isInterruptDue({ smp, machine, cpu }: Core): boolean {
  return smp ? smp.isInterruptDue() : machine.interrupts.deliverable && cpu.running.interruptsOn;
}

/** Runs the handlers of whatever is pending, if interrupts are on. Returns whether there was anything. */
export function serveInterrupts(core: Core): boolean {
  if (!isInterruptDue(core)) return false;
  core.mode = Mode.Handler;
  if (core.smp) core.smp.deliverInterrupts();
  else deliverInterrupts(core);
  core.mode = Mode.Kernel;
  return true;
}

export function deliverInterrupts(core: Core): void {
  core.cpu.awaitsInterrupt = false;
  core.machine.interrupts.deliver();
}

/** The order here decides every tie: accounting, arrivals, sleepers, and last the running thread. */
export function timerInterrupt(core: Core): void {
  core.ticks++;
  if (core.smp) core.smp.tickEveryCpu();
  else tickCpu(core);
  admitArrivals(core);
  wakeSleepers(core);
  requestPreemption(core, 'tick');
}

/** PintOS's `thread_tick`. */
export function tickCpu(core: Core): void {
  const { cpu } = core;
  countTicks(cpu, 1);
  if (core.hooks.tick === undefined) return;
  // A policy that held overhead against a thread could preempt each one before it did any work.
  callHook(core, 'tick', cpu.isIdle || cpu.inOverhead ? undefined : cpu.running);
  // The scheduler may have moved threads between its queues.
  core.changes++;
}

export function countTicks(cpu: Cpu, ticks: number): void {
  cpu.awaitsInterrupt = false;
  cpu.ticks += ticks;
  cpu.running.ticks += ticks;
  if (cpu.sliceClock !== 'ticks' || cpu.inOverhead) return;
  cpu.slice.ticks -= ticks;
  if (cpu.slice.ticks <= 0) cpu.requestSwitch('slice');
}

/** Turning them on delivers what is pending, so it may preempt. */
export function setInterrupts(core: Core, thread: Tcb, on: boolean): void {
  thread.interruptsOn = on;
  serveInterrupts(core);
  takeDueSwitch(core);
}
