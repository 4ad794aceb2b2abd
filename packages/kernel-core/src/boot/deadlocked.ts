import { KernelLock } from '../calls/lock.js';
import { warnOnce } from '../report/console.js';
import { describeDeadlocked } from '../report/describe.js';
import { blockerOf, findCycle, reportOn } from '../report/stall.js';
import type { Core } from '../state/core.js';
import type { Tcb } from '../state/tcb.js';
import type { Ending, ThreadReport } from '../types/result.js';

/** Warns of a deadlock that the run's end would hide, as when main sleeps and then returns. Returns its threads. */
export function noteDeadlocked(core: Core, { outcome }: Ending): ThreadReport[] {
  if (outcome !== 'finished' && outcome !== 'timeout') return [];
  const cycle = findCycle(core.threads, isAtStandstill(core, outcome) ? awaitedAtStandstill : blockerOf);
  const reports =
    cycle.length > 0
      ? cycle.map((thread) => reportOn(thread, takerOrBlockerOf(thread)))
      : [...core.threads].flatMap((thread) => reportIfAbandoned(core, thread));
  if (reports.length > 0) warnOnce(core, describeDeadlocked(reports));
  return reports;
}

/** Any thread may `up` a semaphore, so a wait for one is hopeless only if no thread will run again. */
function isAtStandstill({ threads }: Core, outcome: Ending['outcome']): boolean {
  const isStill = (thread: Tcb): boolean => thread.status === 'blocked' && thread.wakeTick === undefined;
  return outcome === 'finished' && [...threads].every(isStill);
}

/** A consumer merely waits for more work, unless its producer is shut out by a lock. */
function awaitedAtStandstill(thread: Tcb): Tcb | undefined {
  const feeder = thread.waitingOn?.kind === 'semaphore' ? thread.waitingOn.feeder : undefined;
  return feeder && takerOrBlockerOf(feeder) ? feeder : takerOrBlockerOf(thread);
}

/** A thread that waits for a semaphore which it took itself only waits for its next turn. */
function takerOrBlockerOf(thread: Tcb): Tcb | undefined {
  const { waitingOn } = thread;
  if (waitingOn?.kind !== 'semaphore') return blockerOf(thread);
  return waitingOn.isUsedAsLock && waitingOn.taker !== thread ? waitingOn.taker : undefined;
}

/** Only its holder can release a lock. What `main` holds does not count, since its exit is the power-off. */
function reportIfAbandoned({ main }: Core, thread: Tcb): ThreadReport[] {
  const holder = thread.waitingOn instanceof KernelLock ? thread.waitingOn.holder : undefined;
  return holder?.status === 'dying' && holder !== main ? [reportOn(thread, holder)] : [];
}
