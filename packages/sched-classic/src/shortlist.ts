import { mayRunOn, pickFrom, Queue, type SchedulerHost, type Thread } from '@pintos-ts/kernel-core';

/** Ready threads that are in no `Queue`, since their order is found only by taking them out. */
export interface Pool<Data> {
  add(thread: Thread<Data>): void;
  /** Returns whether the thread was there. */
  remove(thread: Thread<Data>): boolean;
  takeNext(): Thread<Data> | undefined;
}

/** Fits a pool to several CPUs. Its `takeNext` draws a thread for each free one, and `pickFrom` says which belongs here. */
export function withShortlist<Data>(host: SchedulerHost<Data>, pool: Pool<Data>): Pool<Data> {
  if (!hasSeveralCpus(host)) return pool;
  const shortlist = new Queue<Thread<Data>>();
  const takeFirst = pickFrom(host, shortlist);
  // Counted, or a CPU for which there is nothing would empty the whole pool to find that out.
  const pinnedTo = new Array<number>(host.cpus).fill(0);
  let unpinned = 0;

  function count({ affinity }: Thread<Data>, change: 1 | -1): void {
    if (affinity === undefined) unpinned += change;
    else for (const cpu of affinity) (pinnedTo[cpu] as number) += change;
  }

  return {
    add(thread) {
      pool.add(thread);
      count(thread, 1);
    },
    remove(thread) {
      const wasThere = pool.remove(thread);
      if (wasThere) count(thread, -1);
      return wasThere;
    },
    takeNext() {
      const hasAny = unpinned > 0 || pinnedTo[host.cpu] !== 0;
      for (let wanted = hasAny ? countFreeCpus(host) : 0, next; wanted > 0 && (next = pool.takeNext());) {
        shortlist.push(next);
        if (mayRunOn(next, host.cpu)) wanted--;
      }
      const thread = takeFirst();
      for (let other; (other = shortlist.pop());) pool.add(other);
      if (thread !== undefined) count(thread, -1);
      return thread;
    },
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
