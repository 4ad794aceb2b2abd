import { grouped } from '../report/text.js';
import type { Core } from '../state/core.js';
import type { Cpu } from '../state/cpu.js';
import { standstillCounter } from './livelock.js';

/** A policy may well move each thread on each CPU. Far more than that is a loop. */
const SPARE_RESCHEDULES = 100_000;

/** Makes `host.reschedule`, which makes a CPU pick again. */
export function rescheduler(core: Core): (cpu: Cpu) => void {
  const count = standstillCounter(core);
  return (cpu) => {
    if (cpu.isIdle ? cpu.changesSeen === -1 : cpu.switchDue !== undefined) return;
    if (count() > SPARE_RESCHEDULES + core.lastId * core.cpus.length) {
      throw new RangeError(
        `host.reschedule() has made CPUs pick ${grouped(SPARE_RESCHEDULES)} times with no thread getting to run: call it only for a CPU that would pick a better thread`,
      );
    }
    if (cpu.isIdle) cpu.changesSeen = -1;
    else cpu.requestSwitch('outranked');
  };
}
