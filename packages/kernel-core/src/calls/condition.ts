import { misuse } from '../report/panic.js';
import { show } from '../report/text.js';
import { ConditionData } from '../state/waitables.js';
import { broadcast, signal, wait } from '../sync/condition.js';
import type { Condition, Lock } from '../types/program.js';
import type { Task } from '../types/thread.js';
import { enterFromThread, issue } from './gate.js';
import type { KernelLock } from './lock.js';

export class KernelCondition extends ConditionData implements Condition {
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
