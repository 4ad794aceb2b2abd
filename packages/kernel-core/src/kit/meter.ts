import { PARTS_PER_TICK, roundTicks, ticksBetween } from '@pintos-ts/hw-timer';
import type { KernelEvents } from '../types/events.js';

/** Where a thread's time went, in ticks. For one that finished, turnaround = cpu + waiting + blocked. */
export interface ThreadTimes {
  readonly name: string;
  readonly arrival: number;
  finish: number | null;
  turnaround: number | null;
  /** Time spent ready. */
  waiting: number;
  /** From arrival to the first dispatch. */
  response: number | null;
  cpu: number;
  blocked: number;
  /** With several CPUs: dispatches on another CPU than the thread's last. */
  migrations?: number;
  /** With several CPUs or a switch cost: the part of `cpu` that went on switches and migrations. */
  overhead?: number;
  /** For a workload's thread with a period or a deadline: its jobs that finished late, or were overdue at the end. */
  missed?: number;
  /** For such a thread: the longest that a job took from its release to its finish. Null if none finished. */
  worstResponse?: number | null;
}

/** A kernel, or something that tells of a run in a kernel's events. */
export interface Metered {
  readonly cpus: number;
  readonly now: number;
  readonly switchCost?: number;
  on<Name extends keyof KernelEvents>(name: Name, listener: (event: KernelEvents[Name]) => void): unknown;
}

type State = 'waiting' | 'cpu' | 'blocked';

/** The meter is kept on its kernel, so that a workload and a trace find the same one without knowing of each other. */
const METER = Symbol.for('pintos-ts.meter');

/** The one account of a run, from which every table of metrics is made. It only listens, as any outsider could. */
export class Meter {
  readonly threads: ThreadTimes[] = [];
  /** Dispatches of a thread other than the one that last had the CPU, the first dispatch and idle aside. */
  switches = 0;
  /** By thread id: the I/O that ends its present job. The kernel does not see it, so a workload says. */
  readonly lastIo = new Map<number, number>();
  /** Hears of each stretch on a CPU when it ends. */
  onStretch: ((thread: ThreadTimes, cpu: number, start: number, end: number) => void) | undefined;

  private readonly kernel: Metered;
  private expected: Iterator<ThreadTimes, undefined> | undefined;
  // By thread id, from 1. They are separate lists because a million threads may be ready at once.
  private readonly times: (ThreadTimes | undefined)[] = [undefined];
  private readonly states: (State | undefined)[] = [undefined];
  private readonly since: number[] = [0];
  private readonly lastCpu: (number | undefined)[] = [undefined];
  // By CPU.
  private readonly lastToRun: number[] = [];
  private readonly overheadLeft: number[] = [];

  /** The first call starts the meter, and must come before the run. */
  static of(kernel: Metered): Meter {
    return ((kernel as { [METER]?: Meter })[METER] ??= new Meter(kernel));
  }

  private constructor(kernel: Metered) {
    this.kernel = kernel;
    kernel.on('create', (event) => this.open(event));
    kernel.on('wake', ({ time, thread }) => this.enter(thread.id, 'waiting', time));
    kernel.on('switch', (event) => this.switchThreads(event));
    kernel.on('exit', ({ time, thread: { id } }) => {
      this.enter(id, undefined, time);
      if (!this.lastIo.get(id)) this.finish(this.timesOf(id), time);
    });
  }

  /** Lists a thread. One that begins with I/O arrives before the kernel hears of it, if it ever does. */
  add(name: string, arrival: number): ThreadTimes {
    const { cpus, switchCost = 0 } = this.kernel;
    const times: ThreadTimes = {
      name,
      arrival,
      finish: null,
      turnaround: null,
      waiting: 0,
      response: null,
      cpu: 0,
      blocked: 0,
    };
    if (cpus > 1) times.migrations = 0;
    if (cpus > 1 || switchCost > 0) times.overhead = 0;
    this.threads.push(times);
    return times;
  }

  /** Says which of the listed threads the kernel's arrivals are, in their order. */
  expect(arrivals: readonly ThreadTimes[]): void {
    this.expected = arrivals.values();
  }

  timesOf(threadId: number): ThreadTimes {
    return this.times[threadId] as ThreadTimes;
  }

  finish(thread: ThreadTimes, time: number): void {
    thread.finish = time;
    thread.turnaround = ticksBetween(thread.arrival, time);
  }

  /** Counts what the live threads have been doing, up to now. */
  catchUp(): void {
    const { now } = this.kernel;
    this.states.forEach((state, id) => this.enter(id, state, now));
  }

  /** Over the threads that have a value. The mean and the worst are null if none has. */
  tally(key: Exclude<keyof ThreadTimes, 'name'>): { total: number; mean: number | null; worst: number | null } {
    let [total, worst, count] = [0, 0, 0];
    for (const { [key]: value } of this.threads) {
      if (typeof value !== 'number') continue;
      total = roundTicks(total + value);
      worst = Math.max(worst, value);
      count++;
    }
    return count > 0 ? { total, mean: ratio(total, count), worst } : { total, mean: null, worst: null };
  }

  /** CPU time over the time from 0 to `end`, on all CPUs. */
  utilization(end: number): number {
    return end > 0 ? ratio(this.tally('cpu').total, end * this.kernel.cpus) : 0;
  }

  /** The same, without the time that went on switches and migrations. */
  efficiency(end: number): number {
    const useful = ticksBetween(this.tally('overhead').total, this.tally('cpu').total);
    return end > 0 ? ratio(useful, end * this.kernel.cpus) : 0;
  }

  private open({ time, thread: { id, name }, creator }: KernelEvents['create']): void {
    this.times[id] = (creator ? undefined : this.expected?.next().value) ?? this.add(name, time);
    this.states[id] = 'waiting';
    this.since[id] = time;
    this.lastCpu[id] = undefined;
  }

  private switchThreads({ time, from, to, reason, cpu, overhead }: KernelEvents['switch']): void {
    // A switch follows every `block` event at once, so this does for both.
    this.enter(from.id, reason === 'blocked' || reason === 'slept' ? 'blocked' : 'waiting', time);
    if (to.isIdle) return;
    this.enter(to.id, 'cpu', time);
    const times = this.timesOf(to.id);
    times.response ??= ticksBetween(times.arrival, time);
    if ((this.lastCpu[to.id] ?? cpu) !== cpu) (times.migrations as number)++;
    if ((this.lastToRun[cpu] ?? to.id) !== to.id) this.switches++;
    this.lastCpu[to.id] = cpu;
    this.lastToRun[cpu] = to.id;
    this.overheadLeft[cpu] = overhead;
  }

  /** Ends a thread's present state, and counts it. An idle thread has none, nor has one that has exited. */
  private enter(id: number, next: State | undefined, time: number): void {
    const state = this.states[id];
    if (state === undefined) return;
    const start = this.since[id] as number;
    this.states[id] = next;
    this.since[id] = time;
    if (time === start) return;
    const times = this.timesOf(id);
    const ticks = ticksBetween(start, time);
    if (state === 'waiting') times.waiting = roundTicks(times.waiting + ticks);
    if (state === 'blocked') times.blocked = roundTicks(times.blocked + ticks);
    if (state !== 'cpu') return;

    const cpu = this.lastCpu[id] as number;
    times.cpu = roundTicks(times.cpu + ticks);
    this.onStretch?.(times, cpu, start, time);
    const overhead = Math.min(this.overheadLeft[cpu] as number, ticks);
    if (overhead === 0) return;
    times.overhead = roundTicks(Number(times.overhead) + overhead);
    this.overheadLeft[cpu] = ticksBetween(overhead, this.overheadLeft[cpu] as number);
  }
}

/** Divides whole numbers of parts, which rounds only once: 0.6 / 3 is 0.19999999999999998. */
function ratio(a: number, b: number): number {
  if (Number.isInteger(a) && Number.isInteger(b)) return a / b;
  return Math.round(a * PARTS_PER_TICK) / Math.round(b * PARTS_PER_TICK);
}
