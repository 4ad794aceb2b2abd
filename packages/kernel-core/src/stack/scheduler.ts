import { TIME_SLICE } from '../types/constants.js';
import type { Scheduler } from '../types/scheduler.js';
import type { LockState, Thread } from '../types/thread.js';
import { mustGiveWay, pickByClass, tellOfNice } from './choice.js';
import type { Level, StackHost } from './level.js';
import { Membership } from './membership.js';
import { ThreadView, type Member } from './views.js';

/** Wait keys of one class lie within this of each other, and so never mix with the next class's. */
const CLASS_SPAN = 2 ** 40;

/** The hooks of a stack. Every class hears of births, ticks and locks; the rest goes to a thread's own class. */
export function stackedScheduler(host: StackHost, levels: readonly Level[]): Scheduler<Member> {
  const members = new Membership(host, levels);
  const anyHas = (hook: keyof Scheduler): Level | undefined =>
    levels.find(({ scheduler }) => scheduler[hook] !== undefined);

  /** Puts a question about a thread to its class. */
  function ask<Answer>(thread: Thread<Member>, question: (scheduler: Scheduler, view: ThreadView) => Answer): Answer {
    const level = members.levelOf(thread);
    return question(level.scheduler, level.viewOf(thread));
  }

  function tellAll(
    hook: 'lockWaited' | 'lockAcquired' | 'lockReleased',
    lock: LockState<Member>,
    thread: Thread<Member>,
  ): void {
    for (const level of levels) level.scheduler[hook]?.(level.lockViews.of(lock), level.viewOf(thread));
    // Locks also change hands in calls that never preempt: `thread.unblock`, `setHolder` and `tryAcquire`.
    members.review(lock.holder ?? thread, { mayPreempt: hook === 'lockWaited' });
  }

  function tick(running: Thread<Member> | undefined): void {
    for (const level of levels) {
      if (level.scheduler.tick === undefined) continue;
      level.declined.clear();
      level.scheduler.tick(running?.data.serving === level.rank ? level.viewOf(running) : undefined);
    }
  }

  const mayPreempt = levels.length > 1 || anyHas('shouldPreempt');
  const keepsLoad = anyHas('loadAvg') ?? anyHas('recentCpu');
  return {
    enqueue: (thread, reason) => members.enqueue(thread, reason),
    withdraw: (thread) => members.withdraw(thread),
    pick: pickByClass(host, levels),
    slice: (thread) => ask(thread, (own, view) => own.slice?.(view) ?? TIME_SLICE),
    sliceClockFor: (thread) => ask(thread, (own, view) => own.sliceClockFor?.(view) ?? own.sliceClock ?? 'ticks'),
    charge: (thread, ticks) => ask(thread, (own, view) => own.charge?.(view, ticks)),
    // Each of these two keeps the kernel from jumping over quiet ticks, so a stack has them only if it needs them.
    ...(anyHas('tick') && { tick }),
    ...(mayPreempt && { shouldPreempt: (running, cause) => mustGiveWay(host, levels, running, cause) }),

    threadCreated(thread, creator, options) {
      const home = members.homeOf(thread);
      const member: Member = { views: [], locks: new Set(), rank: home, serving: home };
      for (const level of levels) {
        const view = new ThreadView(thread, member, level.rank, level.lockViews);
        member.views.push(view);
        view.data = level.scheduler.threadCreated?.(view, creator && level.viewOf(creator), options);
      }
      return member;
    },
    threadBlocked(thread) {
      ask(thread, (own, view) => own.threadBlocked?.(view));
      members.moveIfDue(thread);
    },
    // The other classes last saw it block, and only a running thread exits.
    threadExited: (thread) => ask(thread, (own, view) => own.threadExited?.(view)),

    priorityRequested(thread) {
      for (const level of levels) {
        if (level.scheduler.priorityRequested) level.scheduler.priorityRequested(level.viewOf(thread));
        else level.viewOf(thread).priority = thread.basePriority;
      }
      ask(thread, (_own, view) => host.setPriority(thread, view.priority));
      members.review(thread, { mayPreempt: true });
    },
    niceChanged(thread) {
      ask(thread, (_own, view) => tellOfNice(members.levelOf(thread), view));
      members.review(thread, { mayPreempt: true });
    },

    waitKey(thread) {
      const key = ask(thread, (own, view) => own.waitKey?.(view) ?? 0);
      return thread.data.rank * CLASS_SPAN + Math.max(-CLASS_SPAN / 4, Math.min(CLASS_SPAN / 4, key));
    },
    lockWaited: (lock, waiter) => tellAll('lockWaited', lock, waiter),
    lockAcquired(lock, holder) {
      holder.data.locks.add(lock);
      tellAll('lockAcquired', lock, holder);
    },
    lockReleased(lock, holder) {
      holder.data.locks.delete(lock);
      tellAll('lockReleased', lock, holder);
    },

    ...(keepsLoad && {
      loadAvg: () => keepsLoad.scheduler.loadAvg?.() ?? 0,
      recentCpu: (thread) => keepsLoad.scheduler.recentCpu?.(keepsLoad.viewOf(thread)) ?? 0,
    }),
  };
}
