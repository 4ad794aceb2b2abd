import type { Core } from '../state/core.js';
import type { Cpu } from '../state/cpu.js';
import type { PreemptCause } from '../types/scheduler.js';
import { giveWay } from './dispatch.js';
import { shouldPreempt } from './policy.js';

// When the running thread must give way.

/** For threads: gives way now if the scheduler says so, or if a switch was being held. */
export function checkPreemption(core: Core, cause: PreemptCause): void {
  if (core.cpus.length > 1) tellOtherCpus(core, cause);
  if (takeDueSwitch(core) || !shouldPreempt(core, cause)) return;
  if (core.cpu.running.interruptsOn || !mustStay(core)) giveWay(core, 'outranked');
  else core.cpu.switchDue ??= 'outranked';
}

/** PintOS lets a thread with interrupts off give way in a call of its own. It must not then wake up on another CPU. */
const mustStay = ({ cpu, cpus }: Core): boolean => cpus.length > 1 || cpu.spinlocks.length > 0;

/** For handlers, which cannot switch: asks for a switch on return if the scheduler says so. */
export function requestPreemption(core: Core, cause: PreemptCause): void {
  // With several CPUs the question waits, since one of them may come free at this very instant.
  if (core.cpus.length > 1) tellOtherCpus(core, cause);
  else if (core.cpu.switchDue === undefined && shouldPreempt(core, cause)) core.cpu.switchDue = 'outranked';
}

export function tellOtherCpus({ news }: Core, cause: PreemptCause): void {
  news.knockOns = 0;
  news.add(cause);
}

/** Makes the switch that was asked for, if the CPU can. Returns whether it did. */
export function takeDueSwitch(core: Core): boolean {
  const reason = core.cpu.switchDue;
  if (reason === undefined || !canSwitch(core.cpu)) return false;
  giveWay(core, reason);
  return true;
}

export function canSwitch({ running, idle, inOverhead }: Cpu): boolean {
  return running.interruptsOn && running !== idle && !inOverhead;
}

/** Puts the news to each CPU that has not picked since. Returns whether one is to give way; it then has the turn. */
export function spreadNews(core: Core): boolean {
  const { news } = core;
  if (news.causes.length === 0) return false;
  let isAnyLate = false;
  for (const cpu of core.readyCount > 0 && core.hooks.shouldPreempt !== undefined ? core.cpus : []) {
    core.cpu = cpu;
    const hasMissedNews = cpu.switchDue === undefined && cpu.newsSeen !== news.count;
    if (hasMissedNews && news.causes.some((cause) => shouldPreempt(core, cause))) cpu.switchDue = 'outranked';
    if (cpu.switchDue === undefined || cpu.running === cpu.idle) continue;
    core.roster.recall(cpu);
    if (canSwitch(cpu)) return true;
    isAnyLate = true;
  }
  // The others may answer differently once a CPU that cannot switch yet has done so.
  if (!isAnyLate) news.causes.length = 0;
  return false;
}
