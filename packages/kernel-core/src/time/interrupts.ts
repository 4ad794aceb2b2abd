import { requestPreemption } from '../sched/dispatch.js';
import { tellOfTick } from '../sched/policy.js';
import type { Core } from '../state/core.js';
import { Mode } from '../state/mode.js';
import { admitArrivals } from './arrivals.js';
import { wakeSleepers } from './sleep.js';

/** Runs the handlers of whatever is pending, if interrupts are on. Returns whether there was anything. */
export function serveInterrupts(core: Core): boolean {
  const { interrupts } = core.machine;
  if (!interrupts.deliverable) return false;
  core.mode = Mode.Handler;
  interrupts.deliver();
  core.mode = Mode.Kernel;
  return true;
}

/** The order here decides every tie: accounting, arrivals, sleepers, and last the running thread. */
export function timerInterrupt(core: Core): void {
  const { running } = core.cpu;
  countTicks(core, 1);
  tellOfTick(core, running === core.cpu.idle ? undefined : running);
  if (core.arrivals.length > 0) admitArrivals(core);
  if (core.nextWakeTick <= core.ticks) wakeSleepers(core);
  if (core.cpu.sliceClock === 'ticks' && core.cpu.slice.ticks <= 0) core.cpu.switchDue ??= 'slice';
  requestPreemption(core, 'tick');
}

export function countTicks(core: Core, ticks: number): void {
  core.ticks += ticks;
  core.cpu.running.ticks += ticks;
  if (core.cpu.sliceClock === 'ticks') core.cpu.slice.ticks -= ticks;
}
