import {
  defineKernel,
  type BootOptions,
  type Kernel,
  type EnqueueReason,
  type PreemptCause,
  type Program,
  type Scheduler,
  type SchedulerHost,
  type Thread,
  type ThreadOptions,
} from '@pintos-ts/kernel-core';
import { spiedOn, type Method, type Spy } from '../search/spy.js';
import type { Subject } from '../search/subject.js';
import { noteAskedNice } from './asked-nice.js';
import type { RuleBreach } from './breach.js';
import { checkWatcher, threw } from './check-set.js';
import { keepHistory } from './history.js';
import type { Evidence, Rule, WatchedRun, Watcher } from './rule.js';

/** What a step takes from the budget for each rule, besides one unit a thread. */
const STEP_COST = 6;

/** One boot, with rules looking on. */
export class Referee implements Spy {
  readonly extraMethods = ['threadCreated', 'shouldPreempt', 'tick', 'charge', 'niceChanged'] as const;
  readonly kernel: Kernel;
  readonly notes = new Set<string>();
  /** The greatest value that each rule has measured, by its name. */
  readonly worst = new Map<string, number>();
  breach: RuleBreach | undefined;
  private readonly budget: Subject['budget'];
  private readonly threads = new Set<Thread>();
  private readonly ready = new Set<Thread>();
  private readonly watchers: { readonly rule: Rule; readonly watcher: Watcher }[] = [];
  private scheduler!: Scheduler;
  private host!: SchedulerHost;
  private history: ReturnType<typeof keepHistory> | undefined;
  /** A rule's own mistake. It is kept until the step is over, or the kernel would blame the scheduler. */
  private mistake: Error | undefined;

  constructor({ plugin, flags, machine, budget }: Subject, rules: readonly Rule[], options: BootOptions = {}) {
    this.budget = budget;
    this.kernel = defineKernel({ schedulers: [spiedOn(plugin, this)] }).boot(flags, {
      ...machine,
      ...options,
      callSites: 0,
    });
    this.kernel.on('exit', ({ thread }) => this.threads.delete(thread));
    for (const rule of rules) {
      let watcher: Watcher;
      try {
        watcher = rule.watch(this.viewFor(rule)) ?? {};
      } catch (error) {
        throw threw(`rule "${rule.name}"`, error);
      }
      checkWatcher(rule, watcher);
      this.watchers.push({ rule, watcher });
    }
  }

  /** Makes a breach come with what led up to it, which slows the run. */
  keepHistory(): this {
    this.history = keepHistory(this.kernel);
    return this;
  }

  start(program: Program, name?: string): void {
    this.advance(() => this.kernel.start(program, name));
  }

  get isOver(): boolean {
    return this.breach !== undefined || this.kernel.result !== undefined;
  }

  /** Takes at most that many of the kernel's steps. */
  step(count: number): void {
    for (let left = count; left > 0 && !this.isOver; left--) this.advance(() => this.kernel.step(1));
  }

  private advance(step: () => void): void {
    try {
      step();
    } catch (error) {
      // Only what a listener throws comes out of the kernel.
      throw threw("a rule's listener", error);
    }
    this.budget?.spend(this.watchers.length * (STEP_COST + this.threads.size));
    if (!this.kernel.result) this.tell((watcher) => watcher.settled?.());
    else if (!this.breach) this.tell((watcher) => watcher.ended?.());
    // Only now has all of the offending step been told.
    if (this.breach && this.history) this.breach = { ...this.breach, ...this.history() };
    if (this.mistake) throw this.mistake;
  }

  private tell(moment: (watcher: Watcher) => void): void {
    for (const { rule, watcher } of this.watchers) {
      try {
        moment(watcher);
      } catch (error) {
        this.mistake ??= threw(`rule "${rule.name}"`, error);
      }
    }
  }

  booting(host: SchedulerHost): void {
    this.host = host;
  }

  booted(scheduler: Scheduler): void {
    this.scheduler = scheduler;
  }

  /** The rules hear of a call once the scheduler has answered it. */
  relay(method: Method, args: unknown[], forward: () => unknown): unknown {
    const [thread, second, third] = args as [Thread, unknown, unknown];
    if (method === 'niceChanged') noteAskedNice(thread);
    const answer = forward();
    switch (method) {
      case 'threadCreated':
        this.threads.add(thread);
        this.tell((watcher) => watcher.created?.(thread, second as Thread | undefined, third as ThreadOptions));
        break;
      case 'enqueue':
        this.ready.add(thread);
        this.tell((watcher) => watcher.enqueued?.(thread, second as EnqueueReason));
        break;
      case 'pick':
        // Any other answer breaks the contract, which the kernel is about to say.
        if (this.ready.delete(answer as Thread)) this.tell((watcher) => watcher.picked?.(answer as Thread));
        break;
      case 'shouldPreempt':
        this.tell((watcher) => watcher.asked?.(thread, second as PreemptCause, Boolean(answer)));
        break;
      case 'tick':
        this.tell((watcher) => watcher.ticked?.(thread));
        break;
      case 'charge':
        this.tell((watcher) => watcher.charged?.(thread, second as number));
        break;
      case 'niceChanged':
        this.tell((watcher) => watcher.niceChanged?.(thread));
    }
    return answer;
  }

  private viewFor(rule: Rule): WatchedRun {
    const { kernel, threads, ready, scheduler, host } = this;
    return {
      kernel,
      threads,
      ready,
      get ticks() {
        return host.ticks;
      },
      get cpu() {
        return host.cpu ?? 0;
      },
      runningOn: (cpu) => host.runningOn?.(cpu),
      flag(name) {
        const flag = kernel.scheduler.flags?.find((declared) => declared.name === name);
        return flag && host.flag(flag as Parameters<SchedulerHost['flag']>[0]);
      },
      loadAvg: () => numberFrom(() => (scheduler.loadAvg ? scheduler.loadAvg() : 0)),
      recentCpu: (thread) => numberFrom(() => (scheduler.recentCpu ? scheduler.recentCpu(thread) : 0)),
      fail: (evidence) => void (this.breach ??= this.breachOf(rule, evidence)),
      note: (text) => void this.notes.add(text),
      measure: (value) => void (value > (this.worst.get(rule.name) ?? -Infinity) && this.worst.set(rule.name, value)),
    };
  }

  private breachOf({ name, number, statement }: Rule, evidence: Evidence): RuleBreach {
    const { time = this.kernel.now, seen, required } = evidence;
    const threads = evidence.threads.map((thread) => thread.name);
    return { rule: name, number, statement, time, threads, seen, required, events: 0, history: [] };
  }
}

/** A method that throws gives no number. That is the scheduler's fault, and not the rule's that asked. */
function numberFrom(ask: () => number): number {
  try {
    return Number(ask());
  } catch {
    return NaN;
  }
}
