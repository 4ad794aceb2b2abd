import { Time } from '@pintos-ts/hw-timer';
import { setAlarm } from '../sched/alarms.js';
import { markBlocked, schedule, wake } from '../sched/dispatch.js';
import { requestPreemption } from '../sched/preempt.js';
import type { Core } from '../state/core.js';
import type { Tcb } from '../state/tcb.js';

// The alarm clock. Sleepers are in the order of waking, so a tick looks only at the first.

export function sleep(core: Core, thread: Tcb, ticks: number): void {
  thread.wakeTick = core.ticks + ticks;
  core.sleepers.push(thread, thread.wakeTick);
  markBlocked(core, thread);
  schedule(core, 'slept');
}

export function wakeSleepers(core: Core): void {
  while (core.nextWakeTick <= core.ticks) wake(core, core.sleepers.pop() as Tcb);
}

export function sleepUntil(core: Core, thread: Tcb, time: number): void {
  const due = new Time().set(time);
  if (due.compare(core.machine.clock) <= 0) return;
  thread.wakeTick = due.toNumber();
  setAlarm(core, due, () => {
    wake(core, thread);
    requestPreemption(core, 'wake');
  });
  markBlocked(core, thread);
  schedule(core, 'slept');
}
