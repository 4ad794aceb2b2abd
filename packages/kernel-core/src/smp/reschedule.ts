import { grouped } from '../report/text.js';
import type { Core } from '../state/core.js';
import type { Cpu } from '../state/cpu.js';

/** A policy may well move each thread on each CPU. Far more than that is a loop. */
const SPARE_RESCHEDULES = 100_000;

/** Makes `host.reschedule`, which makes a CPU pick again. */
export function rescheduler(core: Core): (cpu: Cpu) => void {
  /** The picks forced since time last passed or a thread last made a call. */
  let forced = { time: 0, calls: 0, count: 0 };

  /** CPUs that keep rescheduling each other make no calls and take no time, so no other limit would end the run. */
  function count(): void {
    const { now: time, callsAtThisInstant: calls } = core;
    if (forced.time !== time || forced.calls !== calls) forced = { time, calls, count: 1 };
    else if (++forced.count > SPARE_RESCHEDULES + core.lastId * core.cpus.length) {
      throw new RangeError(
        `host.reschedule() has made CPUs pick ${grouped(SPARE_RESCHEDULES)} times with no thread getting to run: call it only for a CPU that would pick a better thread`,
      );
    }
  }

  return (cpu) => {
    if (cpu.isIdle ? cpu.changesSeen === -1 : cpu.switchDue !== undefined) return;
    count();
    if (cpu.isIdle) cpu.changesSeen = -1;
    else cpu.requestSwitch('outranked');
  };
}
