import { enterFromThread, issue } from '../calls/gate.js';
import type { Core } from '../core/core.js';
import { checkPreemption, schedule } from '../core/dispatch.js';
import type { Tcb } from '../core/tcb.js';
import { Queue } from '../queue/queue.js';
import { misuse } from '../report/panic.js';
import { show } from '../report/text.js';
import type { Condition, Lock } from '../types/program.js';
import type { Task } from '../types/thread.js';
import { acquire, unlock, type KernelLock } from './lock.js';
import { joinWaiters, wakeFirst } from './waiting.js';

export class KernelCondition implements Condition {
  readonly kind = 'condition';
  readonly core: Core;
  readonly name: string;
  readonly waiters = new Queue<Tcb>();

  constructor(core: Core, name: string) {
    this.core = core;
    this.name = name;
  }

  wait(lock: Lock): Task {
    return issue(this.core, 'condition.wait', wait, {
      condition: this,
      lock: this.enterHolding('condition.wait', lock),
    });
  }

  signal(lock: Lock): Task {
    this.enterHolding('condition.signal', lock);
    return issue(this.core, 'condition.signal', signal, this);
  }

  broadcast(lock: Lock): Task {
    this.enterHolding('condition.broadcast', lock);
    return issue(this.core, 'condition.broadcast', broadcast, this);
  }

  private enterHolding(call: string, given: Lock): KernelLock {
    const thread = enterFromThread(this.core, call);
    const lock = given as KernelLock;
    if (lock?.kind !== 'lock') misuse(this.core, `${call}() takes the lock that guards it, got ${show(lock)}`);
    if (lock.core !== this.core) misuse(this.core, `${call}(): lock ${show(lock.name)} belongs to another kernel`);
    lock.checkHeld(call, thread);
    return lock;
  }
}

function wait(core: Core, thread: Tcb, { condition, lock }: { condition: KernelCondition; lock: KernelLock }): void {
  // No switch may come between these two, or a signal could be sent to no one.
  unlock(core, thread, lock);
  joinWaiters(core, thread, condition);
  thread.continueWith(acquire, lock);
  schedule(core, 'blocked');
}

function signal(core: Core, _thread: Tcb, condition: KernelCondition): void {
  if (wakeFirst(core, condition)) checkPreemption(core, 'wake');
}

function broadcast(core: Core, _thread: Tcb, condition: KernelCondition): void {
  if (condition.waiters.size === 0) return;
  while (wakeFirst(core, condition));
  checkPreemption(core, 'wake');
}
