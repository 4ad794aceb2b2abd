import { schedule } from '../sched/dispatch.js';
import { checkPreemption, requestPreemption } from '../sched/preempt.js';
import type { Core } from '../state/core.js';
import type { Tcb } from '../state/tcb.js';
import type { SemaphoreData } from '../state/waitables.js';
import type { Timeout } from './timeout.js';
import { joinWaiters, wakeFirst } from './waiting.js';

export function down(core: Core, thread: Tcb, semaphore: SemaphoreData): void {
  if (semaphore.count > 0) {
    semaphore.take(thread);
    return;
  }
  // There is no hand-off: once woken, the thread tries again, and another may have got there first.
  thread.continueWith(down, semaphore);
  joinWaiters(core, thread, semaphore);
  schedule(core, 'blocked');
}

export function downWithin(core: Core, thread: Tcb, wait: { semaphore: SemaphoreData; timeout: Timeout }): void {
  const { semaphore, timeout } = wait;
  timeout.stop();
  thread.result = semaphore.count > 0;
  if (semaphore.count > 0) {
    semaphore.take(thread);
  } else if (!timeout.isDue(core)) {
    thread.continueWith(downWithin, wait);
    timeout.joinWaiters(core, thread, semaphore);
    schedule(core, 'blocked');
  }
}

export function up(core: Core, thread: Tcb, semaphore: SemaphoreData): void {
  semaphore.give(thread);
  if (wakeFirst(core, semaphore)) checkPreemption(core, 'wake');
}

/** A handler cannot be suspended, so the call takes effect now and any switch waits for its return. */
export function upInHandler(core: Core, semaphore: SemaphoreData): void {
  semaphore.give(undefined);
  if (wakeFirst(core, semaphore)) requestPreemption(core, 'wake');
}
