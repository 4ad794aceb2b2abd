import type { Core } from '../state/core.js';
import { Tcb } from '../state/tcb.js';
import type { Task, ThreadOptions } from '../types/thread.js';
import { makeReady } from './dispatch.js';
import { callHook, waitKey } from './policy.js';

// A thread's birth and its priority.

/** Sets memory aside for a thread, or throws an error that the program may catch. */
export function reservePage(core: Core, name: string): void {
  const { threadLimit } = core.options;
  if (core.pagesUsed >= threadLimit) {
    const message = `cannot create thread "${name}": the limit of ${threadLimit} threads is reached`;
    throw Object.assign(new Error(message), { name: 'ThreadLimitError' });
  }
  core.pagesUsed++;
}

/** Makes a thread ready, in a page that was reserved. It never preempts. */
export function spawn(core: Core, name: string, body: () => Task<unknown>, options: ThreadOptions, creator?: Tcb): Tcb {
  const thread = new Tcb(core, ++core.lastId, name, body, options);
  thread.data = callHook(core, 'threadCreated', thread, creator, options);
  core.threads.add(thread);
  // Listeners hear of it before `enqueue`, which may change its priority.
  thread.status = 'ready';
  core.events.create?.emit({ time: core.now, thread, creator });
  makeReady(core, thread, 'created');
  return thread;
}

export function setEffectivePriority(core: Core, thread: Tcb, priority: number): void {
  const from = thread.priority;
  if (priority === from) return;
  thread.priority = priority;
  reorderWaiter(core, thread);
  // Listeners know nothing of a thread before its `create` event or after its `exit`.
  if (core.threads.has(thread)) core.events.priority?.emit({ time: core.now, thread, from, to: priority });
}

export function reorderWaiter(core: Core, thread: Tcb): void {
  thread.waitingOn?.waiters.rekey(thread, waitKey(core, thread));
}
