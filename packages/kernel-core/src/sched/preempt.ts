import type { Core } from '../state/core.js';
import type { PreemptCause } from '../types/scheduler.js';
import { giveWay } from './dispatch.js';
import { shouldPreempt } from './policy.js';

// When the running thread must give way.

/** For threads: gives way now if the scheduler says so, or if a switch was being held. */
export function checkPreemption(core: Core, cause: PreemptCause): void {
  core.smp?.askEveryCpu(cause);
  if (takeDueSwitch(core) || !shouldPreempt(core, cause)) return;
  if (mustStay(core)) core.cpu.requestSwitch('outranked');
  else giveWay(core, 'outranked');
}

/** PintOS lets a thread with interrupts off give way in a call of its own. Not so if it could wake up on another CPU. */
function mustStay({ cpu, smp }: Core): boolean {
  return !cpu.running.interruptsOn && (smp !== undefined || cpu.spinlocks.length > 0);
}

/** For handlers, which cannot switch: asks for a switch on return if the scheduler says so. */
export function requestPreemption(core: Core, cause: PreemptCause): void {
  if (core.smp) core.smp.askEveryCpu(cause);
  else if (core.cpu.switchDue === undefined && shouldPreempt(core, cause)) core.cpu.requestSwitch('outranked');
}

/** Makes the switch that was asked for, if the CPU can. Returns whether it did. */
export function takeDueSwitch(core: Core): boolean {
  const reason = core.cpu.switchDue;
  if (reason === undefined || !core.cpu.canSwitch) return false;
  giveWay(core, reason);
  return true;
}
