import { Time, type Bus, type Device } from '@pintos-ts/hw-timer';
import { checkThread } from '../calls/checks.js';
import { ARRIVAL_LINE } from '../constants.js';
import { misuse } from '../report/panic.js';
import { show } from '../report/text.js';
import type { Arrival } from '../types/program.js';
import type { Core } from './core.js';
import { requestPreemption } from './dispatch.js';
import { reservePage, spawn } from './threads.js';

export interface PendingArrival {
  readonly due: Time;
  readonly arrival: Arrival;
}

/** Rings when the next thread arrives. To the machine it is a device like any other. */
export const doorbell: Device<Bus> = { name: 'arrivals', line: ARRIVAL_LINE, attach: (bus) => bus };

export function expectArrivals(core: Core, arrivals: Iterable<Arrival>): void {
  const pending = Array.from(arrivals, (arrival): PendingArrival => {
    const { name, body, at = 0 } = arrival;
    checkThread(core, 'arrivals', name, body, arrival);
    if (!Number.isFinite(at) || at < 0) misuse(core, `${show(name)} must arrive at 0 or later, got ${show(at)}`);
    return { due: new Time().set(at), arrival };
  });
  // The sort is stable, so the threads of one instant keep their order.
  core.arrivals = pending.sort((a, b) => a.due.compare(b.due)).reverse();
  admitArrivals(core);
  setDoorbell(core);
}

/** Creates every thread whose time has come, before any of them runs. Returns whether there was one. */
export function admitArrivals(core: Core): boolean {
  const { arrivals } = core;
  const before = arrivals.length;
  while (arrivals.length > 0 && (arrivals.at(-1) as PendingArrival).due.compare(core.machine.clock) <= 0) {
    const { arrival } = arrivals.pop() as PendingArrival;
    reservePage(core, arrival.name);
    spawn(core, arrival.name, arrival.body, arrival);
  }
  return arrivals.length < before;
}

/** On a whole tick the timer's handler has admitted the threads already, ahead of that tick's sleepers. */
export function arrivalInterrupt(core: Core): void {
  admitArrivals(core);
  requestPreemption(core, 'wake');
  setDoorbell(core);
}

function setDoorbell(core: Core): void {
  const next = core.arrivals.at(-1);
  if (next === undefined) return;
  const { clock } = core.machine;
  const bus = core.ports.get(doorbell) as Bus;
  bus.after(new Time().add(next.due.ticks - clock.ticks, next.due.parts - clock.parts).toNumber(), bus.raise);
}
