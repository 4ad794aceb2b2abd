import { Time, type ReadonlyTime } from '@pintos-ts/hw-timer';
import type { Core } from '../state/core.js';

/** Calls `action` in an interrupt handler at that time. Returns a function that keeps the alarm from ringing. */
export function ringAt(core: Core, due: ReadonlyTime, action: () => void): () => void {
  return core.machine.at(due, () => {
    core.alarmsDue.push(action);
    core.alarmClock.raise();
  });
}

/** The same, but it can be cancelled even after it has rung, while interrupts are off. */
export function setAlarm(core: Core, due: ReadonlyTime, action: () => void): () => void {
  let isCancelled = false;
  const unset = ringAt(core, due, () => isCancelled || action());
  return () => {
    isCancelled = true;
    unset();
  };
}

export function fromNow({ machine: { clock } }: Core, ticks: number): Time {
  return new Time().set(ticks).add(clock.ticks, clock.parts);
}
