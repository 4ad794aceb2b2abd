import type { Core } from '../state/core.js';
import type { Tcb } from '../state/tcb.js';

/** Makes a thread that was just picked pay for its switch and its migration, if those have a cost. Returns the ticks. */
export function startOverhead({ cpu, options }: Core, thread: Tcb): number {
  const isSwitch = cpu.lastThread !== undefined && cpu.lastThread !== thread;
  const isMigration = thread.cpu !== undefined && thread.cpu !== cpu.number;
  cpu.lastThread = thread;
  const ticks = (isSwitch ? options.switchCost : 0) + (isMigration ? options.migrationCost : 0);
  if (ticks === 0) return 0;
  cpu.inOverhead = thread.computing = true;
  return cpu.overhead.set(ticks).toNumber();
}
