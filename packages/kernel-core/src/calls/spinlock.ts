import { SpinlockData } from '../state/waitables.js';
import { acquireSpinlock, releaseSpinlock } from '../smp/spinlock.js';
import type { Spinlock } from '../types/program.js';
import type { Task } from '../types/thread.js';
import { enterFromThread, issue, query } from './gate.js';
import { checkHeld, checkNotHeld } from './lock.js';

export class KernelSpinlock extends SpinlockData implements Spinlock {
  acquire(): Task {
    checkNotHeld(this, 'spinlock.acquire', enterFromThread(this.core, 'spinlock.acquire'));
    return issue(this.core, 'spinlock.acquire', acquireSpinlock, this);
  }

  release(): Task {
    checkHeld(this, 'spinlock.release', enterFromThread(this.core, 'spinlock.release'));
    return issue(this.core, 'spinlock.release', releaseSpinlock, this);
  }

  heldByCurrentThread(): boolean {
    query(this.core);
    return this.holder === this.core.cpu.running;
  }
}
