import type { Queue } from '../queue/queue.js';
import { mayRunOn } from '../state/affinity.js';
import type { SchedulerHost } from '../types/scheduler.js';
import type { Thread } from '../types/thread.js';

// Which CPU a thread of a shared queue belongs on. This is for the kit, so it uses only the public API.

export type FullHost<Data> = Required<SchedulerHost<Data>>;

/** The first thread of a queue that `isAllowed`, which may look only at its affinity, and that passes any further `test`. */
export function firstAllowed<Data>(
  ready: Queue<Thread<Data>>,
  isAllowed: (thread: Thread<Data>) => boolean,
  test: (thread: Thread<Data>) => boolean = () => true,
): Thread<Data> | undefined {
  return ready.findByGroup(affinityOf, isAllowed, (thread) => isAllowed(thread) && test(thread));
}

const affinityOf = ({ affinity }: Thread): string => affinity?.join() ?? 'any';

/** A host that a wrapper built by hand may know nothing of CPUs, and a policy that uses no host may be given none. */
export function hasSeveralCpus<Data>(host: SchedulerHost<Data> | undefined): host is FullHost<Data> {
  return (host?.cpus ?? 1) > 1;
}

/** Whether a ready thread outranks the running one, and has nowhere better to go: no idle CPU, and none whose thread is worse. */
export function isBestPlace<Data>(
  host: FullHost<Data>,
  ready: Queue<Thread<Data>>,
  runningKey: number,
  keyOf: (thread: Thread<Data>) => number,
): boolean {
  const rival = firstAllowed(ready, (thread) => mayRunOn(thread, host.cpu));
  if (rival === undefined || !(keyOf(rival) < runningKey)) return false;
  for (let cpu = 0; cpu < host.cpus; cpu++) {
    const other = host.runningOn(cpu);
    if (mayRunOn(rival, cpu) && (other === undefined || keyOf(other) > runningKey)) return false;
  }
  return true;
}
