import type { Queue } from '../queue/queue.js';
import type { SchedulerHost } from '../types/scheduler.js';
import type { Thread } from '../types/thread.js';
import { firstAllowed, mayRunOn, suitsCpu } from './placement.js';

type FullHost<Data> = Required<SchedulerHost<Data>>;

/** Makes a function that says which thread of a shared queue belongs on the CPU that is picking. */
export function chooser<Data>(host: FullHost<Data>, ready: Queue<Thread<Data>>): () => Thread<Data> | undefined {
  // Spares a busy machine from looking at every CPU in every pick. One goes idle only by being given nothing.
  let mayAnyIdle = true;
  const mayRunHere = (thread: Thread<Data>): boolean => mayRunOn(thread, host.cpu);

  function choose(first: Thread<Data>): Thread<Data> | undefined {
    const suits = suitsCpu(host, first);
    if (suits && (first.cpu === host.cpu || !mayAnyIdle || !isKept(host))) return first;
    if (ready.size === 1) return suits ? first : undefined;
    const free = freeCpus(host);
    mayAnyIdle = free.length > 1;
    return seatedHere(host, ready, free);
  }

  return () => {
    const first = firstAllowed(ready, mayRunHere);
    const thread = first && choose(first);
    mayAnyIdle ||= thread === undefined;
    return thread;
  };
}

/** A CPU is kept for a thread that comes back to it while it idles, and for its own thread if that is still ready. */
function isKept<Data>(host: FullHost<Data>): boolean {
  return (host.runningOn(host.cpu)?.status ?? 'ready') === 'ready';
}

/** The idle CPUs are about to pick too, so the first threads are seated on all of them, until this one's is settled. */
function seatedHere<Data>(host: FullHost<Data>, ready: Queue<Thread<Data>>, free: number[]): Thread<Data> | undefined {
  const seating = new Seating<Data>(free);
  const few = ready.firstFew(free.length);
  for (let next = 0; seating.empty.length > 0; next++) {
    const thread = few[next] ?? seating.nextFrom(ready);
    if (thread === undefined) break;
    seating.add(thread);
    const here = seating.on(host.cpu);
    if (here !== undefined && (here.cpu === host.cpu || !isKept(host))) break;
  }
  return seating.on(host.cpu);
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

class Seating<Data> {
  readonly empty: number[];
  /** By CPU. */
  private readonly seated: (Thread<Data> | undefined)[] = [];

  constructor(cpus: number[]) {
    this.empty = cpus;
  }

  on(cpu: number): Thread<Data> | undefined {
    return this.seated[cpu];
  }

  /** The first thread that has no seat, and could have one. */
  nextFrom(ready: Queue<Thread<Data>>): Thread<Data> | undefined {
    return firstAllowed(ready, (thread) => this.emptyFor(thread) !== undefined, this.seated);
  }

  /** A thread gets its last CPU, unless one that is ahead of it last ran there too, or has nowhere else to go. */
  add(thread: Thread<Data>): void {
    const { cpu: home = -1 } = thread;
    if (this.empty.includes(home)) return this.put(thread, home);
    const guest = home < 0 ? undefined : this.seated[home];
    const spare = guest && guest.cpu !== home ? this.emptyFor(guest) : undefined;
    if (guest === undefined || spare === undefined) return this.put(thread, this.emptyFor(thread));
    this.put(guest, spare);
    this.seated[home] = thread;
  }

  private emptyFor(thread: Thread<Data>): number | undefined {
    return this.empty.find((cpu) => mayRunOn(thread, cpu));
  }

  private put(thread: Thread<Data>, cpu: number | undefined): void {
    if (cpu === undefined) return;
    this.seated[cpu] = thread;
    this.empty.splice(this.empty.indexOf(cpu), 1);
  }
}
