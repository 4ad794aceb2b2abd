import { mayRunOn, pickFrom, Queue, type SchedulerHost, type Thread } from '@pintos-ts/kernel-core';

/** Ready threads that are in no `Queue`, since their order is found only by taking them out. */
export interface Pool<Data> {
  add(thread: Thread<Data>): void;
  /** Returns whether the thread was there. */
  remove(thread: Thread<Data>): boolean;
  takeNext(): Thread<Data> | undefined;
}

/** With more ready threads than this that may not run on a CPU, it is too slow to draw them only to put them back. */
const MOST_PASSED_OVER = 32;

/** Fits a pool to several CPUs. Its `takeNext` draws a thread for each free one, and `pickFrom` says which belongs here. */
export function withShortlist<Data>(host: SchedulerHost<Data>, newPool: () => Pool<Data>): Pool<Data> {
  const common = newPool();
  if (!hasSeveralCpus(host)) return common;
  const shortlist = new Queue<Thread<Data>>();
  const takeFirst = pickFrom(host, shortlist);
  const ready = new Set<Thread<Data>>();
  /** By CPU: how many ready threads may not run there, and, once that was too many, a pool of those that may. */
  const barred = new Array<number>(host.cpus).fill(0);
  const ownPools = new Map<number, Pool<Data>>();

  function countBarred(thread: Thread<Data>, change: 1 | -1): void {
    if (thread.affinity === undefined) return;
    for (const cpu of barred.keys()) if (!mayRunOn(thread, cpu)) (barred[cpu] as number) += change;
  }

  function poolFor(cpu: number): Pool<Data> {
    if ((barred[cpu] as number) <= MOST_PASSED_OVER) return common;
    const pool = ownPools.get(cpu) ?? newPool();
    if (!ownPools.has(cpu)) for (const thread of ready) if (mayRunOn(thread, cpu)) pool.add(thread);
    ownPools.set(cpu, pool);
    return pool;
  }

  function remove(thread: Thread<Data>): boolean {
    if (!ready.delete(thread)) return false;
    countBarred(thread, -1);
    common.remove(thread);
    for (const pool of ownPools.values()) pool.remove(thread);
    return true;
  }

  return {
    add(thread) {
      ready.add(thread);
      countBarred(thread, 1);
      common.add(thread);
      for (const [cpu, pool] of ownPools) if (mayRunOn(thread, cpu)) pool.add(thread);
    },
    remove,
    takeNext() {
      const pool = poolFor(host.cpu);
      const hasAny = barred[host.cpu] !== ready.size;
      for (let wanted = hasAny ? countFreeCpus(host) : 0, next; wanted > 0 && (next = pool.takeNext());) {
        shortlist.push(next);
        if (mayRunOn(next, host.cpu)) wanted--;
      }
      const thread = takeFirst();
      for (let other; (other = shortlist.pop());) pool.add(other);
      if (thread !== undefined) remove(thread);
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
