import { schedule } from '../sched/dispatch.js';
import { checkPreemption } from '../sched/preempt.js';
import type { Core } from '../state/core.js';
import type { Tcb } from '../state/tcb.js';
import type { ConditionData, LockData } from '../state/waitables.js';
import { acquire, unlock } from './lock.js';
import type { Timeout } from './timeout.js';
import { joinWaiters, wakeFirst } from './waiting.js';

export function wait(core: Core, thread: Tcb, { condition, lock }: { condition: ConditionData; lock: LockData }): void {
  // No switch may come between these two, or a signal could be sent to no one.
  unlock(core, thread, lock);
  joinWaiters(core, thread, condition);
  thread.continueWith(acquire, lock);
  schedule(core, 'blocked');
}

interface TimedWait {
  readonly condition: ConditionData;
  readonly lock: LockData;
  readonly timeout: Timeout;
}

export function waitWithin(core: Core, thread: Tcb, wait: TimedWait): void {
  thread.result = false;
  if (wait.timeout.isDue(core)) return;
  unlock(core, thread, wait.lock);
  wait.timeout.joinWaiters(core, thread, wait.condition);
  thread.continueWith(endTimedWait, wait);
  schedule(core, 'blocked');
}

function endTimedWait(core: Core, thread: Tcb, wait: TimedWait): void {
  wait.timeout.stop();
  thread.result = !wait.timeout.hasPassed;
  acquire(core, thread, wait.lock);
}

export function signal(core: Core, _thread: Tcb, condition: ConditionData): void {
  if (wakeFirst(core, condition)) checkPreemption(core, 'wake');
}

export function broadcast(core: Core, _thread: Tcb, condition: ConditionData): void {
  if (condition.waiters.size === 0) return;
  while (wakeFirst(core, condition));
  checkPreemption(core, 'wake');
}
