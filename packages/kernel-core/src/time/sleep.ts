import { Time } from '@pintos-ts/hw-timer';
import { ringAt } from '../sched/alarms.js';
import { markBlocked, schedule, wake } from '../sched/dispatch.js';
import { requestPreemption } from '../sched/preempt.js';
import type { Core } from '../state/core.js';
import type { Tcb } from '../state/tcb.js';

// The alarm clock. A tick on which no one is due costs one comparison, with `nextWakeTick`.

export function sleep(core: Core, thread: Tcb, ticks: number): void {
  thread.wakeTick = core.ticks + ticks;
  core.sleepers.push(thread, thread.wakeTick);
  core.nextWakeTick = Math.min(core.nextWakeTick, thread.wakeTick);
  markBlocked(core, thread);
  schedule(core, 'slept');
}

export function wakeSleepers(core: Core): void {
  const { sleepers } = core;
  while (core.nextWakeTick <= core.ticks) {
    wake(core, sleepers.pop() as Tcb);
    core.nextWakeTick = sleepers.peek()?.wakeTick ?? Infinity;
  }
}

export function sleepUntil(core: Core, thread: Tcb, time: number): void {
  const due = new Time().set(time);
  if (due.compare(core.machine.clock) <= 0) return;
  thread.wakeTick = due.toNumber();
  ringAt(core, due, () => {
    wake(core, thread);
    requestPreemption(core, 'wake');
  });
  markBlocked(core, thread);
  schedule(core, 'slept');
}
