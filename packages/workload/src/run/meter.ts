import { roundTicks } from '@pintos-ts/hw-timer';
import type { Kernel, KernelEvents, Thread } from '@pintos-ts/kernel-core';
import { firstBurst } from '../bursts.js';
import type { PlannedThread } from '../plan.js';
import type { JobBook } from './job-book.js';
import { finish, OuterIo } from './outer-io.js';
import type { Mutable, ThreadMetrics } from './result.js';
import type { Timeline } from './timeline.js';

type Metrics = Mutable<ThreadMetrics>;

interface Account {
  readonly metrics: Metrics;
  state: 'waiting' | 'cpu' | 'blocked' | undefined;
  since: number;
  /** Where it runs, or last ran. */
  cpu: number | undefined;
  /** What its present stretch begins with. */
  overhead: number;
  /** The I/O that ends the job, after the thread has exited. */
  lastIo: number;
}

/** Makes the metrics and the timeline from the same changes of state, so the two cannot disagree. */
export class Meter {
  readonly threads: Metrics[] = [];
  switches = 0;
  exited = 0;
  /** The run's end, which the last I/O can put after the kernel's. */
  end = 0;
  /** By thread id. */
  private readonly accounts: (Account | undefined)[] = [undefined];
  /** By CPU. */
  private readonly lastToRun: (Thread | undefined)[] = [];
  private readonly outerIo = new OuterIo();
  private readonly kernel: Kernel;
  private readonly timeline: Timeline;

  /** `order` has the indices of the planned threads, in the order in which they will be created. */
  constructor(
    kernel: Kernel,
    planned: readonly PlannedThread[],
    order: readonly number[],
    timeline: Timeline,
    jobs: JobBook,
  ) {
    this.kernel = kernel;
    this.timeline = timeline;
    for (const { name, arrival, start, block, timing } of planned) {
      const metrics = this.addThread(name, arrival);
      if (timing) jobs.open(metrics, timing);
      if (start === arrival || (timing && start === undefined)) continue;
      this.outerIo.add(metrics, arrival, start ?? roundTicks(arrival + firstBurst(block).wait), start === undefined);
    }
    let arrived = 0;
    kernel
      .on('create', ({ time, thread, creator }) => {
        const index = creator ? undefined : order[arrived++];
        const metrics = index === undefined ? this.addThread(thread.name, time) : (this.threads[index] as Metrics);
        this.accounts[thread.id] = { metrics, state: 'waiting', since: time, cpu: undefined, overhead: 0, lastIo: 0 };
      })
      .on('block', ({ time, thread }) => this.enter(this.accountOf(thread), 'blocked', time))
      .on('wake', ({ time, thread }) => this.enter(this.accountOf(thread), 'waiting', time))
      .on('exit', ({ time, thread }) => this.exit(thread, time))
      .on('switch', (event) => {
        if (event.from.status === 'ready') this.enter(this.accountOf(event.from), 'waiting', event.time);
        if (!event.to.isIdle) this.dispatch(event);
      })
      .on('halt', ({ time, result }) => {
        for (const account of this.accounts) if (account) this.enter(account, undefined, time);
        this.end = this.outerIo.settle(time, result.outcome);
        jobs.close(this.end);
      });
  }

  metricsOf(thread: Thread): ThreadMetrics {
    return this.accountOf(thread).metrics;
  }

  leftToIo(thread: Thread, ticks: number): void {
    this.accountOf(thread).lastIo = ticks;
  }

  private addThread(name: string, arrival: number): Metrics {
    const { cpus, switchCost } = this.kernel;
    const metrics: Metrics = {
      name,
      arrival,
      finish: null,
      turnaround: null,
      waiting: 0,
      response: null,
      cpu: 0,
      blocked: 0,
    };
    if (cpus > 1) metrics.migrations = 0;
    if (cpus > 1 || switchCost > 0) metrics.overhead = 0;
    this.threads.push(metrics);
    return metrics;
  }

  private accountOf(thread: Thread): Account {
    return this.accounts[thread.id] as Account;
  }

  private dispatch({ time, to, cpu, overhead }: KernelEvents['switch']): void {
    const account = this.accountOf(to);
    const { metrics } = account;
    this.enter(account, 'cpu', time);
    metrics.response ??= roundTicks(time - metrics.arrival);
    if ((account.cpu ?? cpu) !== cpu) (metrics.migrations as number)++;
    if ((this.lastToRun[cpu] ?? to) !== to) this.switches++;
    this.lastToRun[cpu] = to;
    account.cpu = cpu;
    account.overhead = overhead;
  }

  private exit(thread: Thread, time: number): void {
    const account = this.accountOf(thread);
    this.enter(account, undefined, time);
    if (account.lastIo > 0) this.outerIo.add(account.metrics, time, roundTicks(time + account.lastIo), true);
    else finish(account.metrics, time);
    this.accounts[thread.id] = undefined;
    this.exited++;
  }

  private enter(account: Account, next: Account['state'], time: number): void {
    const { metrics, state, since, overhead } = account;
    account.state = next;
    account.since = time;
    if (state === undefined || time === since) return;
    metrics[state] = roundTicks(metrics[state] + (time - since));
    if (state !== 'cpu') return;
    this.timeline.add(metrics, account.cpu as number, since, time);
    // Only the end of the run can cut overhead short.
    if (overhead > 0) metrics.overhead = roundTicks(Number(metrics.overhead) + Math.min(overhead, time - since));
  }
}
