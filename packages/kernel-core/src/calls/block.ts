import { misuse } from '../report/panic.js';
import { show } from '../report/text.js';
import { markBlocked, schedule, wake } from '../sched/dispatch.js';
import { checkPreemption } from '../sched/preempt.js';
import type { Core } from '../state/core.js';
import type { Tcb } from '../state/tcb.js';
import { blockOn, unblockFrom } from '../sync/custom-lock.js';
import { releaseWhileBlocked } from '../smp/spinlock.js';
import type { ThreadCalls } from '../types/program.js';
import { checkOwnThread } from './checks.js';
import { KernelCustomLock } from './custom-lock.js';
import { enter, enterFromThread, issue, refuseSpinlock } from './gate.js';
import { checkHeld } from './lock.js';
import { KernelSpinlock } from './spinlock.js';

interface Wait {
  readonly on: KernelCustomLock | undefined;
  readonly release: KernelSpinlock | undefined;
}

/** The raw way to wait, from which programs build primitives of their own. */
export function blockingCalls(core: Core): Pick<ThreadCalls, 'block' | 'unblock' | 'yieldIfOutranked'> {
  return {
    block(options) {
      const thread = enterFromThread(core, 'thread.block');
      const wait = { on: options?.on, release: options?.release } as Wait;
      checkWait(core, thread, wait);
      if (thread.interruptsOn) misuse(core, 'thread.block() needs interrupts off: yield* intr.disable() first');
      return issue(core, 'thread.block', block, wait);
    },
    unblock(given) {
      enter(core, 'thread.unblock');
      const thread = checkOwnThread(core, 'thread.unblock', given);
      if (thread.waitingOn instanceof KernelCustomLock) return unblockFrom(core, thread, thread.waitingOn);
      if (thread.status !== 'blocked' || thread.isIdle || thread.waitingOn || thread.wakeTick !== undefined) {
        misuse(core, `thread.unblock(): ${show(thread.name)} is not in thread.block()`);
      }
      wake(core, thread);
    },
    yieldIfOutranked() {
      enterFromThread(core, 'thread.yieldIfOutranked');
      return issue(core, 'thread.yieldIfOutranked', () => checkPreemption(core, 'wake'), undefined);
    },
  };
}

function checkWait(core: Core, thread: Tcb, { on, release }: Wait): void {
  if (on !== undefined && !(on instanceof KernelCustomLock && on.core === core)) {
    misuse(core, `thread.block(): on must come from this kernel's sync.customLock(), got ${show(on)}`);
  }
  if (release !== undefined && !(release instanceof KernelSpinlock)) {
    misuse(core, `thread.block(): release must come from sync.spinlock(), got ${show(release)}`);
  }
  if (release !== undefined) checkHeld(release, 'thread.block', thread);
  const other = core.cpu.spinlocks.find((lock) => lock !== release);
  if (other !== undefined) refuseSpinlock(core, 'thread.block() was called', other);
}

function block(core: Core, thread: Tcb, { on, release }: Wait): void {
  // All in one turn, so that no other CPU can come between the release and the blocking.
  if (release !== undefined) releaseWhileBlocked(core, thread, release);
  if (on === undefined) markBlocked(core, thread);
  else blockOn(core, thread, on);
  schedule(core, 'blocked');
}
