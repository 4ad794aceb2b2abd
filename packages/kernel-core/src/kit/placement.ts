import { findByGroup, type Queue } from '../queue/queue.js';
import type { SchedulerHost } from '../types/scheduler.js';
import type { Thread } from '../types/thread.js';

/** Whether a thread's affinity allows a CPU. */
export function mayRunOn({ affinity }: Thread, cpu: number): boolean {
  return affinity === undefined || affinity.includes(cpu);
}

/** The first thread of a queue that `isAllowed`, which may look only at its affinity, and that is not among those `taken`. */
export function firstAllowed<Data>(
  ready: Queue<Thread<Data>>,
  isAllowed: (thread: Thread<Data>) => boolean,
  taken?: readonly (Thread<Data> | undefined)[],
): Thread<Data> | undefined {
  const test = taken ? (thread: Thread<Data>): boolean => isAllowed(thread) && !taken.includes(thread) : isAllowed;
  const first = ready.peek();
  return first === undefined || test(first) ? first : findByGroup(ready, affinityOf, isAllowed, test);
}

const affinityOf = ({ affinity }: Thread): string => affinity?.join() ?? 'any';

/** Whether the CPU that is picking should take a ready thread: it may run there, and its last CPU is not idle for it. */
export function suitsCpu<Data>(host: SchedulerHost<Data>, thread: Thread<Data>): boolean {
  return !hasSeveralCpus(host) || (mayRunOn(thread, host.cpu) && !hasIdleHome(host, thread));
}

/** A host that a wrapper built by hand may know nothing of CPUs, and a policy that uses no host may be given none. */
export function hasSeveralCpus<Data>(host: SchedulerHost<Data> | undefined): host is Required<SchedulerHost<Data>> {
  return (host?.cpus ?? 1) > 1;
}

/** Whether the CPU where a thread last ran is another than the one that is picking, and idle. */
function hasIdleHome<Data>(host: Required<SchedulerHost<Data>>, { cpu }: Thread<Data>): boolean {
  return cpu !== undefined && cpu !== host.cpu && host.runningOn(cpu) === undefined;
}
