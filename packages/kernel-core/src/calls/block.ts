import { misuse } from '../report/panic.js';
import { show } from '../report/text.js';
import { markBlocked, schedule, wake } from '../sched/dispatch.js';
import type { Core } from '../state/core.js';
import type { Tcb } from '../state/tcb.js';
import type { SpinlockData } from '../state/waitables.js';
import { releaseWhileBlocked } from '../sync/spinlock.js';
import type { ThreadCalls } from '../types/program.js';
import { checkOwnThread } from './checks.js';
import { enter, enterFromThread, issue, refuseSpinlock } from './gate.js';
import { checkHeld } from './lock.js';
import type { KernelSpinlock } from './spinlock.js';

/** The raw way to wait, from which programs build primitives of their own. */
export function blockingCalls(core: Core): Pick<ThreadCalls, 'block' | 'unblock'> {
  return {
    block(options) {
      const thread = enterFromThread(core, 'thread.block');
      const release = options?.release as KernelSpinlock | undefined;
      if (release !== undefined) checkSpinlock(core, thread, release);
      const other = core.cpu.spinlocks.find((lock) => lock !== release);
      if (other !== undefined) refuseSpinlock(core, 'thread.block() was called', other);
      if (thread.interruptsOn) misuse(core, 'thread.block() needs interrupts off: yield* intr.disable() first');
      return issue(core, 'thread.block', block, release);
    },
    unblock(given) {
      enter(core, 'thread.unblock');
      const thread = checkOwnThread(core, 'thread.unblock', given);
      if (thread.status !== 'blocked' || thread.isIdle || thread.waitingOn || thread.wakeTick !== undefined) {
        misuse(core, `thread.unblock(): ${show(thread.name)} is not in thread.block()`);
      }
      wake(core, thread);
    },
  };
}

function checkSpinlock(core: Core, thread: Tcb, lock: SpinlockData): void {
  if (lock?.spins !== true) misuse(core, `thread.block(): release must be a spinlock, got ${show(lock)}`);
  checkHeld(lock, 'thread.block', thread);
}

function block(core: Core, thread: Tcb, release: SpinlockData | undefined): void {
  // Both in one turn, so that no other CPU can come between them.
  if (release !== undefined) releaseWhileBlocked(core, thread, release);
  markBlocked(core, thread);
  schedule(core, 'blocked');
}
