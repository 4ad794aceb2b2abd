import { misuse } from '../report/panic.js';
import { show } from '../report/text.js';
import { ConditionData } from '../state/waitables.js';
import { broadcast, signal, wait, waitWithin } from '../sync/condition.js';
import { Timeout } from '../sync/timeout.js';
import type { Condition, Lock } from '../types/program.js';
import type { Task } from '../types/thread.js';
import { checkTicks } from './checks.js';
import { enterFromThread, enterToLeave, issue } from './gate.js';
import { checkHeld, KernelLock } from './lock.js';

export class KernelCondition extends ConditionData implements Condition {
  wait(lock: Lock): Task {
    return issue(this.core, 'condition.wait', wait, {
      condition: this,
      lock: this.enterHolding('condition.wait', lock, enterToLeave),
    });
  }

  waitWithin(given: Lock, ticks: number): Task<boolean> {
    const { core } = this;
    const lock = this.enterHolding('condition.waitWithin', given, enterToLeave);
    checkTicks(core, 'condition.waitWithin', 'ticks', ticks);
    return issue(core, 'condition.waitWithin', waitWithin, {
      condition: this,
      lock,
      timeout: new Timeout(core, ticks),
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

  private enterHolding(call: string, given: Lock, gate = enterFromThread): KernelLock {
    const thread = gate(this.core, call);
    const lock = given as KernelLock;
    if (lock?.kind !== 'lock') misuse(this.core, `${call}() takes the lock that guards it, got ${show(lock)}`);
    if (lock.core !== this.core) misuse(this.core, `${call}(): lock ${show(lock.name)} belongs to another kernel`);
    if (!(lock instanceof KernelLock))
      misuse(this.core, `${call}() takes a sync.lock(); with another kind, use thread.block()`);
    checkHeld(lock, call, thread);
    return lock;
  }
}
