import type { Core } from '../state/core.js';
import type { Tcb } from '../state/tcb.js';
import type { ThreadReport } from '../types/result.js';
import { unwind } from './panic.js';

// The two ways for a run to get nowhere.

export function deadlock(core: Core): void {
  core.halt({
    outcome: 'deadlock',
    threads: [...core.threads].map(reportOn),
    cycle: findCycle(core.threads).map(reportOn),
  });
}

export function timeOut(core: Core, limit: 'time' | 'calls'): never {
  core.halt({ outcome: 'timeout', limit, threads: [...core.threads].map(reportOn) });
  return unwind();
}

function reportOn(thread: Tcb): ThreadReport {
  const { id, name, status, waitingOn, wakeTick } = thread;
  const holder = blockerOf(thread);
  return {
    id,
    name,
    status: status as ThreadReport['status'],
    ...(waitingOn && { waitingOn: { kind: waitingOn.kind, name: waitingOn.name } }),
    ...(holder && { holder: { id: holder.id, name: holder.name, exited: holder.status === 'dying' } }),
    ...(wakeTick !== undefined && { wakeTick }),
  };
}

function blockerOf({ waitingOn }: Tcb): Tcb | undefined {
  return waitingOn?.kind === 'lock' ? waitingOn.holder : undefined;
}

/** A thread waits for at most one other, so each is walked over once. */
function findCycle(threads: Iterable<Tcb>): Tcb[] {
  const seen = new Set<Tcb>();
  for (const start of threads) {
    const path: Tcb[] = [];
    let thread: Tcb | undefined = start;
    for (; thread && !seen.has(thread); thread = blockerOf(thread)) {
      seen.add(thread);
      path.push(thread);
    }
    if (thread && path.includes(thread)) return path.slice(path.indexOf(thread));
  }
  return [];
}
