import { Mode } from '../state/mode.js';
import { SemaphoreData } from '../state/waitables.js';
import { down, downWithin, up, upInHandler } from '../sync/semaphore.js';
import { Timeout } from '../sync/timeout.js';
import type { Semaphore } from '../types/program.js';
import type { Task } from '../types/thread.js';
import { checkTicks } from './checks.js';
import { enter, enterToLeave, issue, query } from './gate.js';

export class KernelSemaphore extends SemaphoreData implements Semaphore {
  get value(): number {
    query(this.core);
    return this.count;
  }

  down(): Task {
    enterToLeave(this.core, 'semaphore.down');
    return issue(this.core, 'semaphore.down', down, this);
  }

  downWithin(ticks: number): Task<boolean> {
    const { core } = this;
    enterToLeave(core, 'semaphore.downWithin');
    checkTicks(core, 'semaphore.downWithin', 'ticks', ticks);
    return issue(core, 'semaphore.downWithin', downWithin, { semaphore: this, timeout: new Timeout(core, ticks) });
  }

  tryDown(): boolean {
    const thread = enter(this.core, 'semaphore.tryDown');
    if (this.count === 0) return false;
    this.take(this.core.mode === Mode.Thread ? thread : undefined);
    return true;
  }

  up(): Task {
    const { core } = this;
    enter(core, 'semaphore.up');
    if (core.mode === Mode.Thread) return issue(core, 'semaphore.up', up, this);
    upInHandler(core, this);
    return core.trap as Task;
  }
}
