import { mayRunOn, pickFrom, Queue, type SchedulerHost, type Thread } from '@pintos-ts/kernel-core';

/** Ready threads that are in no `Queue`, since their order is found only by taking them out. */
export interface Pool<Data> {
  takeNext(): Thread<Data> | undefined;
  putBack(thread: Thread<Data>): void;
}

/** Makes a `pick` that takes out a thread for each free CPU, and has `pickFrom` say which of them belongs on this one. */
export function pickByShortlist<Data>(host: SchedulerHost<Data>, pool: Pool<Data>): () => Thread<Data> | undefined {
  if (!hasSeveralCpus(host)) return () => pool.takeNext();
  const shortlist = new Queue<Thread<Data>>();
  const takeFirst = pickFrom(host, shortlist);
  return () => {
    for (let wanted = countFreeCpus(host), next; wanted > 0 && (next = pool.takeNext());) {
      shortlist.push(next);
      if (mayRunOn(next, host.cpu)) wanted--;
    }
    const thread = takeFirst();
    for (let other; (other = shortlist.pop());) pool.putBack(other);
    return thread;
  };
}

/** A host that was built by hand may know nothing of CPUs. */
const hasSeveralCpus = <Data>(host: SchedulerHost<Data>): host is Required<SchedulerHost<Data>> => (host.cpus ?? 1) > 1;

/** The CPU that is picking, and the idle ones. */
function countFreeCpus<Data>(host: Required<SchedulerHost<Data>>): number {
  let free = 1;
  for (let cpu = 0; cpu < host.cpus; cpu++) if (cpu !== host.cpu && host.runningOn(cpu) === undefined) free++;
  return free;
}
