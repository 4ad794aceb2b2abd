import type { Core } from '../state/core.js';
import type { Cpu } from '../state/cpu.js';
import type { Tcb } from '../state/tcb.js';
import type { SwitchReason } from '../types/events.js';

// The part of a dispatch that only several CPUs, or a cost of switching, call for.

/** Follows a pick, before `thread.cpu` is updated. Returns the ticks of overhead that the thread must now spend. */
export function settleIn(core: Core, thread: Tcb, reason: SwitchReason): number {
  const { cpu } = core;
  if (thread.affinity !== undefined) countPinned(core, thread, -1);
  if (thread.affinity !== undefined || core.readyPinned > 0) passOnKnockOn(core, reason);
  cpu.newsSeen = core.news.count;
  if (thread === cpu.idle) return 0;
  // A thread that an idle CPU left for this one may be free now.
  core.changes++;
  return startOverhead(core, thread);
}

export function countPinned(core: Core, { affinity = [] }: Tcb, change: 1 | -1): void {
  core.readyPinned += change;
  for (const number of affinity) (core.cpus[number] as Cpu).readyPinned += change;
}

/** With affinities, a thread that is left ready here may outrank one on another CPU, so those are asked again. */
function passOnKnockOn({ news, cpus }: Core, reason: SwitchReason): void {
  if (reason !== 'outranked') news.knockOns = 0;
  // A policy that always says yes would otherwise go round for ever.
  if (cpus.length > 1 && news.knockOns++ < cpus.length ** 2) news.add('wake');
}

function startOverhead({ cpu, options }: Core, thread: Tcb): number {
  const isSwitch = cpu.lastThread !== undefined && cpu.lastThread !== thread;
  const isMigration = thread.cpu !== undefined && thread.cpu !== cpu.number;
  cpu.lastThread = thread;
  const ticks = (isSwitch ? options.switchCost : 0) + (isMigration ? options.migrationCost : 0);
  if (ticks === 0) return 0;
  cpu.inOverhead = thread.computing = true;
  return cpu.overhead.set(ticks).toNumber();
}
