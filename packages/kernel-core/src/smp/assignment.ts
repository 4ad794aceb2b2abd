import type { Queue } from '../queue/queue.js';
import { mayRunOn } from '../state/affinity.js';
import type { Thread } from '../types/thread.js';
import { firstAllowed, type FullHost } from './placement.js';

/**
 * Which thread of a shared queue belongs on the CPU that is picking. The idle CPUs are about to pick too, so the first
 * threads are assigned to all of them, until this one's can no longer change.
 */
export function assignedHere<Data>(host: FullHost<Data>, ready: Queue<Thread<Data>>): Thread<Data> | undefined {
  if (firstAllowed(ready, (thread) => mayRunOn(thread, host.cpu)) === undefined) return undefined;
  const free = freeCpus(host);
  const assignment = new Assignment<Data>(free);
  const few = ready.firstFew(free.length);
  for (let next = 0; assignment.empty.length > 0; next++) {
    const thread = few[next] ?? assignment.nextFrom(ready);
    if (thread === undefined) break;
    assignment.add(thread);
    const here = assignment.on(host.cpu);
    if (here !== undefined && (here.cpu === host.cpu || !isKept(host))) break;
  }
  return assignment.on(host.cpu);
}

/** A CPU is kept for a thread that comes back to it while it idles, and for its own thread if that is still ready. */
function isKept<Data>(host: FullHost<Data>): boolean {
  return (host.runningOn(host.cpu)?.status ?? 'ready') === 'ready';
}

/** The CPU that is picking, and then the idle ones in the order of their turns. */
function freeCpus<Data>(host: FullHost<Data>): number[] {
  const free = [host.cpu];
  for (let step = 1; step < host.cpus; step++) {
    const cpu = (host.cpu + step) % host.cpus;
    if (host.runningOn(cpu) === undefined) free.push(cpu);
  }
  return free;
}

/** Ready threads, shared out among the free CPUs. */
class Assignment<Data> {
  readonly empty: number[];
  /** By CPU. */
  private readonly assigned: (Thread<Data> | undefined)[] = [];

  constructor(cpus: number[]) {
    this.empty = cpus;
  }

  on(cpu: number): Thread<Data> | undefined {
    return this.assigned[cpu];
  }

  /** The first thread that has no CPU yet, and could have one. */
  nextFrom(ready: Queue<Thread<Data>>): Thread<Data> | undefined {
    const hasEmptyCpu = (thread: Thread<Data>): boolean => this.emptyFor(thread) !== undefined;
    return firstAllowed(ready, hasEmptyCpu, (thread) => !this.assigned.includes(thread));
  }

  /** A thread gets its last CPU, unless one that is ahead of it last ran there too, or has nowhere else to go. */
  add(thread: Thread<Data>): void {
    const { cpu: home = -1 } = thread;
    if (this.empty.includes(home)) return this.put(thread, home);
    const occupant = home < 0 ? undefined : this.assigned[home];
    const spare = occupant && occupant.cpu !== home ? this.emptyFor(occupant) : undefined;
    if (occupant === undefined || spare === undefined) return this.put(thread, this.emptyFor(thread));
    this.put(occupant, spare);
    this.assigned[home] = thread;
  }

  private emptyFor(thread: Thread<Data>): number | undefined {
    return this.empty.find((cpu) => mayRunOn(thread, cpu));
  }

  private put(thread: Thread<Data>, cpu: number | undefined): void {
    if (cpu === undefined) return;
    this.assigned[cpu] = thread;
    this.empty.splice(this.empty.indexOf(cpu), 1);
  }
}
