import { grouped } from '../report/text.js';
import type { Core } from '../state/core.js';
import type { Cpu } from '../state/cpu.js';

/** A policy may well move each thread on each CPU. Far more than that is a loop. */
const SPARE_RESCHEDULES = 100_000;

/** `host.reschedule`: makes a CPU pick again. */
export function reschedule(core: Core, cpu: Cpu): void {
  const isIdle = cpu.running === cpu.idle;
  if (isIdle ? cpu.changesSeen === -1 : cpu.switchDue !== undefined) return;
  countReschedule(core);
  core.roster.recall(cpu);
  if (isIdle) cpu.changesSeen = -1;
  else cpu.switchDue = 'outranked';
}

/** CPUs that keep rescheduling each other make no calls and take no time, so no other limit would end the run. */
function countReschedule(core: Core): void {
  const { now, callsAtThisInstant: calls, reschedules } = core;
  if (reschedules.time !== now || reschedules.calls !== calls) core.reschedules = { time: now, calls, count: 1 };
  else if (++reschedules.count > SPARE_RESCHEDULES + core.lastId * core.cpus.length) {
    throw new RangeError(
      `host.reschedule() has made CPUs pick ${grouped(SPARE_RESCHEDULES)} times with no thread getting to run: call it only for a CPU that would pick a better thread`,
    );
  }
}
