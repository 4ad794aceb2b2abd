import type { Time } from '@pintos-ts/hw-timer';
import { fromNow, setAlarm } from '../sched/alarms.js';
import { wake } from '../sched/dispatch.js';
import { requestPreemption } from '../sched/preempt.js';
import type { Core } from '../state/core.js';
import type { Tcb } from '../state/tcb.js';
import type { Waitable } from '../state/waitables.js';
import { joinWaiters } from './waiting.js';

/** The limit on one call's wait. */
export class Timeout {
  hasPassed = false;
  private readonly due: Time;
  private cancel: (() => void) | undefined = undefined;

  constructor(core: Core, ticks: number) {
    this.due = fromNow(core, ticks);
  }

  isDue({ machine }: Core): boolean {
    return this.due.compare(machine.clock) <= 0;
  }

  /** As `joinWaiters`, but the thread also wakes when the time is up. It then calls `stop`. */
  joinWaiters(core: Core, thread: Tcb, object: Waitable): void {
    thread.wakeTick = this.due.toNumber();
    this.cancel = setAlarm(core, this.due, () => {
      // It may have been woken already, and not have run yet.
      this.hasPassed = object.waiters.remove(thread);
      if (!this.hasPassed) return;
      wake(core, thread);
      requestPreemption(core, 'wake');
    });
    joinWaiters(core, thread, object);
  }

  stop(): void {
    this.cancel?.();
  }
}
