import { misuse } from '../report/panic.js';
import { show } from '../report/text.js';
import type { Tcb } from '../state/tcb.js';
import { LockData } from '../state/waitables.js';
import { acquire, release, take } from '../sync/lock.js';
import type { Lock } from '../types/program.js';
import type { Task } from '../types/thread.js';
import { enterFromThread, enterToLeave, issue, query } from './gate.js';

export class KernelLock extends LockData implements Lock {
  acquire(): Task {
    checkNotHeld(this, 'lock.acquire', enterToLeave(this.core, 'lock.acquire'));
    return issue(this.core, 'lock.acquire', acquire, this);
  }

  tryAcquire(): boolean {
    const thread = enterFromThread(this.core, 'lock.tryAcquire');
    checkNotHeld(this, 'lock.tryAcquire', thread);
    if (this.holder !== undefined) return false;
    take(this.core, thread, this);
    return true;
  }

  release(): Task {
    checkHeld(this, 'lock.release', enterFromThread(this.core, 'lock.release'));
    return issue(this.core, 'lock.release', release, this);
  }

  heldByCurrentThread(): boolean {
    query(this.core);
    return this.holder === this.core.cpu.running;
  }
}

export function checkHeld(lock: LockData, call: string, thread: Tcb): void {
  if (lock.holder === thread) return;
  const state = lock.holder ? `${show(lock.holder.name)} holds it` : 'it is free';
  misuse(lock.core, `${call}(): ${show(thread.name)} does not hold lock ${show(lock.name)}; ${state}`);
}

export function checkNotHeld(lock: LockData, call: string, thread: Tcb): void {
  if (lock.holder !== thread) return;
  misuse(lock.core, `${call}(): ${show(thread.name)} already holds lock ${show(lock.name)}; locks are not recursive`);
}
