import { Time, type ReadonlyTime } from '@pintos-ts/hw-timer';
import type { Core } from '../state/core.js';

/** Calls `action` in an interrupt handler, that many ticks from now. Returns a function that cancels it. */
export function setAlarm(core: Core, ticks: number, action: () => void): () => void {
  let isCancelled = false;
  const unset = core.alarmClock.after(ticks, () => {
    // With interrupts off, there is still time to cancel it.
    core.alarmsDue.push(() => isCancelled || action());
    core.alarmClock.raise();
  });
  return () => {
    isCancelled = true;
    unset();
  };
}

export function ticksUntil({ machine: { clock } }: Core, due: ReadonlyTime): number {
  return new Time().add(due.ticks - clock.ticks, due.parts - clock.parts).toNumber();
}
