import { Time, type Bus, type Device, type ReadonlyTime } from '@pintos-ts/hw-timer';
import { ALARM_LINE } from '../constants.js';
import type { Core } from './core.js';

/** Interrupts when the kernel has asked it to, between ticks too. To the machine it is a device like any other. */
export const alarmClock: Device<Bus> = { name: 'arrivals', line: ALARM_LINE, attach: (bus) => bus };

/** Calls `action` in an interrupt handler, that many ticks from now. Returns a function that cancels it. */
export function setAlarm(core: Core, ticks: number, action: () => void): () => void {
  const bus = core.ports.get(alarmClock) as Bus;
  let isCancelled = false;
  function ring(): void {
    core.alarmsDue.push(() => isCancelled || action());
    bus.raise();
  }
  const cancel = ticks === 0 ? void ring() : bus.after(ticks, ring);
  return () => {
    isCancelled = true;
    cancel?.();
  };
}

export function ticksUntil({ machine: { clock } }: Core, due: ReadonlyTime): number {
  return new Time().add(due.ticks - clock.ticks, due.parts - clock.parts).toNumber();
}
