import { roundTicks } from '@pintos-ts/hw-timer';
import {
  defineScheduler,
  type Scheduler,
  type SchedulerHost,
  type SchedulerPlugin,
  type Thread,
} from '@pintos-ts/kernel-core';
import { donate, isDonating } from './donation.js';
import { mostUrgentFirst, type Hooks } from './most-urgent.js';
import { deadlineOf, dueOf, releaseOf, workLeft } from './params.js';

// Dynamic priorities: a thread's urgency is that of its job at hand.

/** For a thread that does not say when its jobs are released: one is when it is created, and one at each wake-up. */
interface Job {
  /** Absent between jobs. */
  release: number | undefined;
}

const dueTime = (host: SchedulerHost, thread: Thread<Job>): number =>
  dueOf(thread) ?? roundTicks((releaseOf(thread) ?? thread.data.release ?? host.now) + deadlineOf(thread));

function trackingJobs(host: SchedulerHost, hooks: Hooks<Job>): Scheduler<Job> {
  return {
    ...hooks,
    threadCreated: () => ({ release: host.now }),
    enqueue(thread, reason) {
      thread.data.release ??= host.now;
      hooks.enqueue(thread, reason);
    },
    threadBlocked(thread) {
      // Waiting for a lock is part of a job.
      if (thread.waitingOn?.kind !== 'lock') thread.data.release = undefined;
      hooks.threadBlocked?.(thread);
    },
  };
}

/**
 * Earliest deadline first. On one CPU it meets every deadline if any schedule can. In an overload late jobs come first
 * and make the others late too, and on several CPUs it can miss with nearly all of them idle.
 */
export function edf(): SchedulerPlugin {
  return defineScheduler<Job>({
    name: 'edf',
    description: 'earliest deadline first; preemptive',
    flags: [donate],
    multiCpu: true,
    create(host) {
      const keyOf = (thread: Thread<Job>): number => dueTime(host, thread);
      const donates = isDonating(host);
      return trackingJobs(
        host,
        mostUrgentFirst(host, { keyOf, best: 'earliest deadline', needs: 'deadline', donates }),
      );
    },
  });
}

/**
 * Least laxity first: the job that can least afford to wait. It must be told each job's length, and jobs of equal laxity
 * take turns every tick or two.
 */
export function llf(): SchedulerPlugin {
  return defineScheduler<Job>({
    name: 'llf',
    description: 'least laxity (time to the deadline, less work left) first; judged at every tick',
    multiCpu: true,
    create(host) {
      // The laxity plus the time: the same order, but it stands still while a job waits.
      const keyOf = (thread: Thread<Job>): number => roundTicks(dueTime(host, thread) - workLeft(thread));
      const hooks = mostUrgentFirst(host, { keyOf, best: 'least laxity', needs: 'deadline', donates: false });
      // The end of a job has only its own CPU pick. A timer has the others judged too.
      const judgeAll = (): void => void (host.cpus > 1 && host.readyCount > 1 && host.after(0, () => {}));
      return trackingJobs(host, {
        ...hooks,
        enqueue(thread, reason) {
          hooks.enqueue(thread, reason);
          if (reason === 'yielded') judgeAll();
        },
        threadBlocked: judgeAll,
        threadExited: judgeAll,
      });
    },
  });
}
