import type { Core } from '../state/core.js';
import { isZero, type Cpu } from '../state/cpu.js';
import { letTimePass } from '../time/clock.js';
import { shouldPickAgain } from '../time/waiting.js';
import type { PendingPreemptions } from './preemption.js';

// Within an instant, CPUs take turns in number order. Time passes only when none of them can act.

/** The running CPU has nothing more to do at this instant. */
export function endTurn(core: Core, preemptions: PendingPreemptions): void {
  if (passTurn(core, core.cpu.number + 1) || preempts(core, preemptions)) return;
  letTimePass(core);
  if (core.ending === undefined && !passTurn(core, 0)) preempts(core, preemptions);
}

/** Returns whether a CPU has been given the turn. While it is asked about one, a scheduler may reschedule any other. */
function preempts(core: Core, preemptions: PendingPreemptions): boolean {
  return preemptions.isAny && (preemptions.ask() || passTurn(core, 0));
}

/** A pick that gives nothing may hand a thread on to a CPU that has had its turn, and so on through all of them. */
export function retrier(core: Core): () => boolean {
  let changesAtRetry = -1;
  let retries = 0;
  return () => {
    if (core.changes !== changesAtRetry) retries = 0;
    changesAtRetry = ++core.changes;
    return retries++ < core.cpus.length;
  };
}

/** Gives the turn to the next CPU that can act, and returns whether there is one. */
function passTurn(core: Core, first: number): boolean {
  const { cpus } = core;
  for (let step = 0; step < cpus.length; step++) {
    const cpu = cpus[(first + step) % cpus.length] as Cpu;
    if (!canAct(core, cpu)) continue;
    core.cpu = cpu;
    return true;
  }
  return false;
}

/** Whether a CPU has anything to do before time passes. */
function canAct(core: Core, cpu: Cpu): boolean {
  if (cpu.isIdle) return shouldPickAgain(core, cpu);
  if (cpu.inOverhead) return isZero(cpu.overhead);
  if (cpu.switchDue !== undefined && cpu.canSwitch) return true;
  return !cpu.running.computing && !cpu.awaitsInterrupt && cpu.spinningOn === undefined;
}
