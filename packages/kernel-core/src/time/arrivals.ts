import { Time } from '@pintos-ts/hw-timer';
import { setAlarm, ticksUntil } from '../sched/alarms.js';
import { requestPreemption } from '../sched/preempt.js';
import { reservePage, spawn } from '../sched/threads.js';
import type { Core, PendingArrival } from '../state/core.js';
import type { Arrival } from '../types/program.js';

export function expectArrivals(core: Core, arrivals: readonly Arrival[]): void {
  const pending = arrivals.map((arrival) => ({ due: new Time().set(arrival.at ?? 0), arrival }));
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
