import { misuse } from '../report/panic.js';
import { show } from '../report/text.js';
import type { Tcb } from '../state/tcb.js';
import { LockData } from '../state/waitables.js';
import { acquire, release, take } from '../sync/lock.js';
import type { Lock } from '../types/program.js';
import type { Task } from '../types/thread.js';
import { enterFromThread, issue, query } from './gate.js';

export class KernelLock extends LockData implements Lock {
  acquire(): Task {
    this.enterAsNonHolder('lock.acquire');
    return issue(this.core, 'lock.acquire', acquire, this);
  }

  tryAcquire(): boolean {
    const thread = this.enterAsNonHolder('lock.tryAcquire');
    if (this.holder !== undefined) return false;
    take(this.core, thread, this);
    return true;
  }

  release(): Task {
    this.checkHeld('lock.release', enterFromThread(this.core, 'lock.release'));
    return issue(this.core, 'lock.release', release, this);
  }

  heldByCurrentThread(): boolean {
    query(this.core, 'lock.heldByCurrentThread');
    return this.holder === this.core.cpu.running;
  }

  checkHeld(call: string, thread: Tcb): void {
    if (this.holder === thread) return;
    const state = this.holder ? `${show(this.holder.name)} holds it` : 'it is free';
    misuse(this.core, `${call}(): ${show(thread.name)} does not hold lock ${show(this.name)}; ${state}`);
  }

  private enterAsNonHolder(call: string): Tcb {
    const thread = enterFromThread(this.core, call);
    if (this.holder !== thread) return thread;
    return misuse(
      this.core,
      `${call}(): ${show(thread.name)} already holds lock ${show(this.name)}; locks are not recursive`,
    );
  }
}
