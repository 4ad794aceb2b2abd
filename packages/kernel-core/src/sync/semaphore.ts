import { enter, enterFromThread, issue, query } from '../calls/gate.js';
import { Mode, type Core } from '../core/core.js';
import { checkPreemption, requestPreemption, schedule } from '../core/dispatch.js';
import type { Tcb } from '../core/tcb.js';
import { Queue } from '../queue/queue.js';
import type { Semaphore } from '../types/program.js';
import type { Task } from '../types/thread.js';
import { joinWaiters, wakeFirst } from './waiting.js';

export class KernelSemaphore implements Semaphore {
  readonly kind = 'semaphore';
  readonly core: Core;
  readonly name: string;
  readonly waiters = new Queue<Tcb>();
  count: number;

  constructor(core: Core, name: string, value: number) {
    this.core = core;
    this.name = name;
    this.count = value;
  }

  get value(): number {
    query(this.core, 'semaphore.value');
    return this.count;
  }

  down(): Task {
    enterFromThread(this.core, 'semaphore.down');
    return issue(this.core, 'semaphore.down', down, this);
  }

  tryDown(): boolean {
    enter(this.core, 'semaphore.tryDown');
    if (this.count === 0) return false;
    this.count--;
    return true;
  }

  up(): Task {
    const { core } = this;
    enter(core, 'semaphore.up');
    if (core.mode === Mode.Thread) return issue(core, 'semaphore.up', up, this);
    // A handler cannot be suspended, so the call takes effect now and any switch waits for its return.
    this.count++;
    if (wakeFirst(core, this)) requestPreemption(core, 'wake');
    return core.trap as Task;
  }
}

function down(core: Core, thread: Tcb, semaphore: KernelSemaphore): void {
  if (semaphore.count > 0) {
    semaphore.count--;
    return;
  }
  // There is no hand-off: once woken, the thread tries again, and another may have got there first.
  thread.continueWith(down, semaphore);
  joinWaiters(core, thread, semaphore);
  schedule(core, 'blocked');
}

function up(core: Core, _thread: Tcb, semaphore: KernelSemaphore): void {
  semaphore.count++;
  if (wakeFirst(core, semaphore)) checkPreemption(core, 'wake');
}
