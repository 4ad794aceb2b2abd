import { Time, type ReadonlyTime } from '@pintos-ts/hw-timer';
import type { Core } from '../state/core.js';

/**
 * Calls `action` in an interrupt handler at that time. Returns a function that cancels it, even if the alarm has rung
 * while interrupts were off.
 */
export function setAlarm(core: Core, due: ReadonlyTime, action: () => void): () => void {
  let isCancelled = false;
  const unset = core.machine.at(due, () => {
    core.alarmsDue.push(() => isCancelled || action());
    core.alarmClock.raise();
  });
  return () => {
    isCancelled = true;
    unset();
  };
}

export function fromNow({ machine: { clock } }: Core, ticks: number): Time {
  return new Time().set(ticks).add(clock.ticks, clock.parts);
}
