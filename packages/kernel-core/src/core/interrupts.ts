import { admitArrivals } from './arrivals.js';
import { Mode, type Core } from './core.js';
import { requestPreemption } from './dispatch.js';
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
  const { running, policy } = core;
  countTicks(core, 1);
  policy.tick(running === core.idle ? undefined : running);
  if (core.arrivals.length > 0) admitArrivals(core);
  if (core.nextWakeTick <= core.ticks) wakeSleepers(core);
  if (core.sliceClock === 'ticks' && core.slice.ticks <= 0) core.switchDue ??= 'slice';
  requestPreemption(core, 'tick');
}

export function countTicks(core: Core, ticks: number): void {
  core.ticks += ticks;
  core.running.ticks += ticks;
  if (core.sliceClock === 'ticks') core.slice.ticks -= ticks;
}
