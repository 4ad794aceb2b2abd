import type { Core } from '../state/core.js';
import type { Tcb } from '../state/tcb.js';
import type { Waitable } from '../state/waitables.js';
import type { ThreadReport } from '../types/result.js';
import { breach, unwind } from './panic.js';
import { grouped, show } from './text.js';

// The ways for a run to get nowhere.

/** Any cycle is looked for among the `suspects`. */
export function deadlock(core: Core, suspects: Iterable<Tcb> = core.threads): void {
  core.halt({ outcome: 'deadlock', threads: reportsOn(core.threads), cycle: reportsOn(findCycle(suspects)) });
}

export function timeOut(core: Core, limit: 'time' | 'calls'): never {
  core.halt({ outcome: 'timeout', limit, threads: reportsOn(core.threads) });
  return unwind();
}

/** A thread is ready, and nothing will ever ask the scheduler for it again. */
export function threadLost(core: Core): never {
  return breach(core, 'pick', `returned nothing while ${firstReady(core)} is ready: enqueue() or pick() has lost it`);
}

/** The scheduler is still being called, so there is no knowing whether it would run the thread in the end. */
export function threadHeldBack(core: Core): never {
  const seen = `returned nothing for ${grouped(core.options.idleLimit)} ticks while ${firstReady(core)} is ready`;
  const guess = 'enqueue() or pick() has lost it, or holds it back for longer than the boot option idleLimit allows';
  return breach(core, 'pick', `${seen}: ${guess}`);
}

const firstReady = ({ threads }: Core): string => show([...threads].find(({ status }) => status === 'ready')?.name);

const reportsOn = (threads: Iterable<Tcb>): ThreadReport[] => Array.from(threads, (thread) => reportOn(thread));

export function reportOn(thread: Tcb, holder = blockerOf(thread)): ThreadReport {
  const { id, name, status, wakeTick } = thread;
  const waitingOn = obstacleOf(thread);
  return {
    id,
    name,
    status: status as ThreadReport['status'],
    ...(waitingOn && { waitingOn: { kind: waitingOn.kind, name: waitingOn.name } }),
    ...(holder && { holder: { id: holder.id, name: holder.name, exited: holder.status === 'dying' } }),
    ...(wakeTick !== undefined && { wakeTick }),
  };
}

function obstacleOf({ core, status, cpu, waitingOn }: Tcb): Waitable | undefined {
  return status === 'running' ? core.cpus[cpu as number]?.spinningOn : waitingOn;
}

export function blockerOf(thread: Tcb): Tcb | undefined {
  const waitingOn = obstacleOf(thread);
  if (waitingOn?.kind === 'lock') return waitingOn.holder;
  return waitingOn?.kind === 'condition' ? waitingOn.awaited : undefined;
}

/** A thread waits for at most one other, so each is walked over once. */
export function findCycle(threads: Iterable<Tcb>, awaitedBy = blockerOf): Tcb[] {
  const seen = new Set<Tcb>();
  for (const start of threads) {
    const path: Tcb[] = [];
    let thread: Tcb | undefined = start;
    for (; thread && !seen.has(thread); thread = awaitedBy(thread)) {
      seen.add(thread);
      path.push(thread);
    }
    if (thread && path.includes(thread)) return path.slice(path.indexOf(thread));
  }
  return [];
}
