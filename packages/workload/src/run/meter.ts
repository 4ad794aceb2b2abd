import { roundTicks } from '@pintos-ts/hw-timer';
import type { Kernel, Thread } from '@pintos-ts/kernel-core';
import type { Plan } from '../plan.js';
import type { BoundedList } from './bounded-list.js';
import type { Stretch, ThreadMetrics } from './result.js';

type Mutable<T> = { -readonly [Key in keyof T]: T[Key] };

interface Account {
  readonly metrics: Mutable<ThreadMetrics>;
  state: 'waiting' | 'cpu' | 'blocked' | undefined;
  since: number;
}

function blankMetrics(name: string, arrival: number): Mutable<ThreadMetrics> {
  return { name, arrival, finish: null, turnaround: null, waiting: 0, response: null, cpu: 0, blocked: 0 };
}

/** Makes the metrics and the timeline from the same changes of state, so the two cannot disagree. */
export class Meter {
  readonly threads: Mutable<ThreadMetrics>[];
  switches = 0;
  exited = 0;
  /** By thread id. */
  private readonly accounts: (Account | undefined)[] = [undefined];
  private readonly timeline: BoundedList<Stretch>;
  private lastStretch: Mutable<Stretch> | undefined;
  private lastToRun: Thread | undefined;

  constructor(kernel: Kernel, plan: Plan, timeline: BoundedList<Stretch>) {
    this.timeline = timeline;
    this.threads = plan.threads.map(({ name, at }) => blankMetrics(name, at));
    const byName = new Map(this.threads.map((metrics) => [metrics.name, metrics]));
    kernel
      .on('create', ({ time, thread }) => {
        let metrics = byName.get(thread.name);
        if (!metrics) this.threads.push((metrics = blankMetrics(thread.name, time)));
        this.accounts[thread.id] = { metrics, state: 'waiting', since: time };
      })
      .on('block', ({ time, thread }) => this.enter(this.accountOf(thread), 'blocked', time))
      .on('wake', ({ time, thread }) => this.enter(this.accountOf(thread), 'waiting', time))
      .on('exit', ({ time, thread }) => this.exit(thread, time))
      .on('switch', ({ time, from, to }) => {
        if (from.status === 'ready') this.enter(this.accountOf(from), 'waiting', time);
        if (!to.isIdle) this.dispatch(to, time);
      })
      .on('halt', ({ time }) => this.accounts.forEach((account) => account && this.enter(account, undefined, time)));
  }

  private accountOf(thread: Thread): Account {
    return this.accounts[thread.id] as Account;
  }

  private dispatch(thread: Thread, time: number): void {
    const account = this.accountOf(thread);
    this.enter(account, 'cpu', time);
    account.metrics.response ??= roundTicks(time - account.metrics.arrival);
    if (this.lastToRun && this.lastToRun !== thread) this.switches++;
    this.lastToRun = thread;
  }

  private exit(thread: Thread, time: number): void {
    const account = this.accountOf(thread);
    this.enter(account, undefined, time);
    account.metrics.finish = time;
    account.metrics.turnaround = roundTicks(time - account.metrics.arrival);
    this.accounts[thread.id] = undefined;
    this.exited++;
  }

  private enter(account: Account, next: Account['state'], time: number): void {
    const { metrics, state, since } = account;
    account.state = next;
    account.since = time;
    if (state === undefined || time === since) return;
    metrics[state] = roundTicks(metrics[state] + (time - since));
    if (state !== 'cpu') return;
    if (this.lastStretch?.thread === metrics.name && this.lastStretch.end === since) this.lastStretch.end = time;
    else this.timeline.push((this.lastStretch = { thread: metrics.name, start: since, end: time }));
  }
}
