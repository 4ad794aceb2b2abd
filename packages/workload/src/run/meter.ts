import { roundTicks, ticksBetween } from '@pintos-ts/hw-timer';
import type { Kernel, KernelEvents, Thread } from '@pintos-ts/kernel-core';
import { firstBurst } from '../bursts.js';
import type { PlannedThread } from '../plan.js';
import { openAccount, type Account, type Metrics } from './account.js';
import type { JobBook } from './job-book.js';
import { finish, OuterIo } from './outer-io.js';
import type { ThreadMetrics } from './result.js';
import type { Timeline } from './timeline.js';

/** Makes the metrics and the timeline from the same changes of state, so the two cannot disagree. */
export class Meter {
  /** Has gaps until the run ends. */
  readonly threads: Metrics[];
  switches = 0;
  exited = 0;
  /** The run's end, which the last I/O can put after the kernel's. */
  end = 0;
  /**
   * By thread id. A planned thread is only its index until it first runs, since a million may be ready at once.
   */
  private readonly accounts: (Account | number | undefined)[] = [undefined];
  /** By CPU. */
  private readonly lastToRun: (Thread | undefined)[] = [];
  private readonly outerIo = new OuterIo();
  private readonly kernel: Kernel;
  private readonly planned: readonly PlannedThread[];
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
    this.planned = planned;
    this.threads = new Array<Metrics>(planned.length);
    planned.forEach(({ arrival, start, block, timing }, index) => {
      if (timing) jobs.open(this.metricsAt(index), timing);
      if (start === arrival || (timing && start === undefined)) return;
      const to = start ?? roundTicks(arrival + firstBurst(block).wait);
      this.outerIo.add(this.metricsAt(index), arrival, to, start === undefined);
    });
    let arrived = 0;
    kernel
      .on('create', ({ time, thread, creator }) => {
        const index = creator ? undefined : order[arrived++];
        if (index === undefined) this.threads.push(this.blankMetrics(thread.name, time));
        this.accounts[thread.id] = index ?? openAccount(this.threads.at(-1) as Metrics, time);
      })
      .on('wake', ({ time, thread }) => this.enter(this.accountOf(thread), 'waiting', time))
      .on('exit', ({ time, thread }) => this.exit(thread, time))
      .on('switch', (event) => {
        const { from, time } = event;
        // A switch follows every `block` event at once, so one listener does for both.
        if (from.status === 'ready') this.enter(this.accountOf(from), 'waiting', time);
        else if (from.status === 'blocked' && !from.isIdle) this.enter(this.accountOf(from), 'blocked', time);
        if (!event.to.isIdle) this.dispatch(event);
      })
      .on('halt', ({ time, result }) => {
        this.accounts.forEach(
          (account, id) => account !== undefined && this.enter(this.accountOf({ id }), undefined, time),
        );
        planned.forEach((_, index) => this.metricsAt(index));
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

  private metricsAt(index: number): Metrics {
    const { name, arrival } = this.planned[index] as PlannedThread;
    return (this.threads[index] ??= this.blankMetrics(name, arrival));
  }

  private blankMetrics(name: string, arrival: number): Metrics {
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
    return metrics;
  }

  private accountOf({ id }: Pick<Thread, 'id'>): Account {
    const known = this.accounts[id];
    if (typeof known !== 'number') return known as Account;
    return (this.accounts[id] = openAccount(this.metricsAt(known), this.planned[known]?.start as number));
  }

  private dispatch({ time, to, cpu, overhead }: KernelEvents['switch']): void {
    const account = this.accountOf(to);
    const { metrics } = account;
    this.enter(account, 'cpu', time);
    metrics.response ??= ticksBetween(metrics.arrival, time);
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
    const ticks = ticksBetween(since, time);
    // Spelt out, because `metrics[state]` is a slow look-up.
    if (state === 'waiting') metrics.waiting = roundTicks(metrics.waiting + ticks);
    if (state === 'blocked') metrics.blocked = roundTicks(metrics.blocked + ticks);
    if (state !== 'cpu') return;
    metrics.cpu = roundTicks(metrics.cpu + ticks);
    this.timeline.add(metrics, account.cpu as number, since, time);
    // Only the end of the run can cut overhead short.
    if (overhead > 0) metrics.overhead = roundTicks(Number(metrics.overhead) + Math.min(overhead, ticks));
  }
}
