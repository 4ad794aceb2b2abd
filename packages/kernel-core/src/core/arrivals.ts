import { Time } from '@pintos-ts/hw-timer';
import { ARRIVAL_KEYS, checkThread } from '../calls/checks.js';
import { misuse } from '../report/panic.js';
import { show } from '../report/text.js';
import type { Arrival } from '../types/program.js';
import { setAlarm, ticksUntil } from './alarms.js';
import type { Core } from './core.js';
import { requestPreemption } from './dispatch.js';
import { reservePage, spawn } from './threads.js';

export interface PendingArrival {
  readonly due: Time;
  readonly arrival: Arrival;
}

export function expectArrivals(core: Core, arrivals: Iterable<Arrival>): void {
  const pending = Array.from(arrivals, (arrival): PendingArrival => {
    const { name, body, at = 0 } = arrival;
    checkThread(core, 'arrivals', name, body, arrival, ARRIVAL_KEYS);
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
export function alarmInterrupt(core: Core): void {
  admitArrivals(core);
  for (const action of core.alarmsDue.splice(0)) action();
}

function setDoorbell(core: Core): void {
  const next = core.arrivals.at(-1);
  if (next === undefined) return;
  setAlarm(core, ticksUntil(core, next.due), () => {
    requestPreemption(core, 'wake');
    setDoorbell(core);
  });
}
