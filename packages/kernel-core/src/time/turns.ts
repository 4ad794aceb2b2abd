import { canSwitch, spreadNews } from '../sched/preempt.js';
import type { Core } from '../state/core.js';
import { isZero, type Cpu } from '../state/cpu.js';
import { letTimePass } from './clock.js';

// Within an instant, CPUs take turns in number order. Time passes only when none of them can act.

/** The running CPU has nothing more to do at this instant. */
export function endTurn(core: Core): void {
  const hasOthers = core.cpus.length > 1;
  if (hasOthers && passTurn(core, core.cpu.number + 1)) return;
  letTimePass(core);
  if (hasOthers && core.ending === undefined) passTurn(core, 0);
}

/** Gives the turn to the next CPU that can act, if there is one. */
function passTurn(core: Core, first: number): boolean {
  const next = firstToAct(core, first, core.cpus.length) ?? firstToAct(core, 0, first);
  if (next === undefined) return spreadNews(core);
  core.cpu = next;
  return true;
}

function firstToAct(core: Core, from: number, end: number): Cpu | undefined {
  const { roster, cpus } = core;
  for (let number = roster.watchedFrom(from); number < end; number = roster.watchedFrom(number + 1)) {
    if (canAct(core, cpus[number] as Cpu)) return cpus[number];
  }
  return undefined;
}

/** Whether a CPU has anything to do before time passes. */
export function canAct(core: Core, cpu: Cpu): boolean {
  if (cpu.running === cpu.idle) return core.readyCount > 0 && cpu.changesSeen !== core.changes;
  if (cpu.inOverhead) return isZero(cpu.overhead);
  if (cpu.switchDue !== undefined && canSwitch(cpu)) return true;
  return !cpu.running.computing && !cpu.awaitsInterrupt && cpu.spinningOn === undefined;
}
