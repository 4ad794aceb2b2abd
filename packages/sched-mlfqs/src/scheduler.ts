import { ONE, round, saturate, ZERO, type Fixed } from '@pintos-ts/fixed-point';
import {
  isOutranked,
  pickFrom,
  PRI_MAX,
  Queue,
  type Flag,
  type Scheduler,
  type SchedulerHost,
  type Thread,
} from '@pintos-ts/kernel-core';
import { decayed, decayFactor, nextLoadAvg, priorityOf } from './formulas.js';

export const handout: Flag<boolean> = {
  name: 'handout',
  help: "the course handout's rules: first-come wait queues, and wake-ups do not preempt",
  default: false,
};

export const inherit: Flag<boolean> = {
  name: 'inherit',
  help: "a new thread starts with its creator's nice and recent_cpu",
  default: false,
};

const TICKS_PER_PRIORITY_UPDATE = 4;

interface Usage {
  recentCpu: Fixed;
  /** Whether `recentCpu` has changed since the last priority update. */
  stale: boolean;
}

const keyOf = (thread: Thread): number => PRI_MAX - thread.priority;

/** It is asked just after a pick, so the first in the queue is the runner-up. */
const reasonOver = (next: Thread | undefined, { priority }: Thread): string =>
  next?.priority === priority ? `ready longest at priority ${priority}` : 'highest priority';

export function createMlfqs(host: SchedulerHost<Usage>): Scheduler<Usage> {
  const full = !host.flag(handout);
  const inherits = host.flag(inherit);
  const ready = new Queue<Thread<Usage>>();
  // Only these need a new priority. Between decays there are at most four a CPU, however many threads are alive.
  const stale: Thread<Usage>[] = [];
  const { cpus = 1 } = host;
  let loadAvg = ZERO;

  function setRecentCpu(thread: Thread<Usage>, value: Fixed): void {
    const usage = thread.data;
    if (value === usage.recentCpu) return;
    usage.recentCpu = value;
    if (!usage.stale) stale.push(thread);
    usage.stale = true;
  }

  function updatePriority(thread: Thread<Usage>): void {
    const priority = priorityOf(thread.data.recentCpu, thread.nice);
    if (priority === thread.priority) return;
    host.setPriority(thread, priority);
    ready.rekey(thread, keyOf(thread));
  }

  function runningCount(here: Thread | undefined): number {
    if (cpus === 1 && here !== undefined) return 1;
    let count = 0;
    // In a stack, a CPU may have another class's thread, which looks blocked.
    for (let cpu = 0; cpu < cpus; cpu++) if (host.runningOn?.(cpu)?.status === 'running') count++;
    return count;
  }

  function everySecond(runnable: number): void {
    loadAvg = nextLoadAvg(loadAvg, runnable);
    host.plot('load_avg', loadAvg / ONE);
    const decay = decayFactor(loadAvg);
    // Blocked threads too: that is how a thread that has slept earns its priority back.
    for (const thread of host.threads()) setRecentCpu(thread, decayed(thread.data.recentCpu, decay, thread.nice));
  }

  function updateStalePriorities(): void {
    for (let thread = stale.pop(); thread !== undefined; thread = stale.pop()) {
      thread.data.stale = false;
      host.plot('recent_cpu', thread.data.recentCpu / ONE, thread);
      updatePriority(thread);
    }
  }

  return {
    enqueue: (thread) => ready.push(thread, keyOf(thread)),
    pick: pickFrom(host, ready, (thread) => reasonOver(ready.peek(), thread)),
    withdraw: (thread) => ready.remove(thread),
    shouldPreempt: (running, cause) =>
      (full || cause === 'create' || cause === 'priority') && isOutranked(host, ready, running, keyOf),
    ...(full && { waitKey: keyOf }),

    tick(running) {
      if (running) setRecentCpu(running, saturate(running.data.recentCpu + ONE));
      // The rest is done once a tick, when every CPU has charged its thread.
      if (cpus > 1 && !host.closesTick) return;
      const { ticks } = host;
      if (ticks % host.frequency === 0) everySecond(host.readyCount + runningCount(running));
      if (ticks % TICKS_PER_PRIORITY_UPDATE === 0) updateStalePriorities();
    },

    threadCreated(thread, creator, options) {
      const parent = inherits ? creator : undefined;
      const recentCpu = parent?.data.recentCpu ?? ZERO;
      host.setNice(thread, options.nice ?? parent?.nice ?? 0);
      host.setPriority(thread, priorityOf(recentCpu, thread.nice));
      return { recentCpu, stale: false };
    },
    niceChanged: updatePriority,
    // Here priorities are earned, not asked for.
    priorityRequested() {},

    loadAvg: () => round(loadAvg, 100),
    recentCpu: (thread) => round(thread.data.recentCpu, 100),
  };
}
