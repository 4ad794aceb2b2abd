import { setAlarm } from '../sched/alarms.js';
import { requestPreemption } from '../sched/preempt.js';
import { reservePage, spawn } from '../sched/threads.js';
import type { Core, PendingArrival } from '../state/core.js';

/** Takes arrivals that come in the order of their times. Only the next one is held, however many there are. */
export function expectArrivals(core: Core, arrivals: Iterator<PendingArrival, undefined>): void {
  core.laterArrivals = arrivals;
  core.nextArrival = arrivals.next().value;
  admitArrivals(core);
  setArrivalAlarm(core);
}

/** Creates every thread whose time has come, before any of them runs. */
export function admitArrivals(core: Core): void {
  while (core.nextArrival !== undefined && core.nextArrival.due.compare(core.machine.clock) <= 0) {
    const { arrival } = core.nextArrival;
    reservePage(core, arrival.name);
    spawn(core, arrival.name, arrival.body, arrival);
    core.nextArrival = core.laterArrivals?.next().value;
  }
}

/** On a whole tick the timer's handler has admitted the threads already, ahead of that tick's sleepers. */
export function alarmInterrupt(core: Core): void {
  admitArrivals(core);
  for (const action of core.alarmsDue.splice(0)) action();
}

function setArrivalAlarm(core: Core): void {
  const next = core.nextArrival;
  if (next === undefined) return;
  setAlarm(core, next.due, () => {
    requestPreemption(core, 'wake');
    setArrivalAlarm(core);
  });
}
