import type { Thread } from '@pintos-ts/kernel-core';
import { doing } from '../../rules/history.js';
import type { WatchedRun, Watcher } from '../../rules/rule.js';
import { askedNiceOf } from '../../rules/asked-nice.js';
import { Ledger, type Tick } from './ledger.js';
import type { Interpretation, Reading } from './readings.js';

export const TICKS_PER_RECOMPUTATION = 4;

/** A figure that fits no ledger. */
export interface Misfit {
  readonly thread: Thread;
  readonly figure: number;
  /** The figure before this step, unless the thread is new. */
  readonly before: number | undefined;
}

/**
 * Follows every permitted reading of the rules at once, and drops each as soon as the scheduler departs from it. A
 * tolerance wide enough for all readings would hide bugs; this way a rule is broken only when no reading is left.
 */
export class Books {
  /** Never empty: when the last are ruled out they stay, to say what they required. */
  ledgers: readonly Ledger[];
  /** The timer interrupt of the step in hand, if it has one. */
  tick: Tick | undefined;
  private readonly run: WatchedRun;
  /** The threads that have become ready in the step in hand, and were not so at its tick. */
  private readonly newcomers = new Map<Thread, 'new' | 'blocked'>();
  private readonly recents = new Map<Thread, number>();
  private load = 0;

  /** With `only`, no other reading is followed. */
  constructor(run: WatchedRun, readings: readonly Reading[], only?: Interpretation) {
    this.run = run;
    this.ledgers = only
      ? [Object.assign(new Ledger(only.reading), { figures: [only.figure], quarters: [only.quarter] })]
      : readings.map((reading) => new Ledger(reading));
    run.kernel.on('wake', ({ thread }) => this.tick && this.newcomers.set(thread, 'blocked'));
    run.kernel.on('exit', ({ thread }) => {
      this.recents.delete(thread);
      for (const { accounts } of this.ledgers) accounts.delete(thread);
    });
  }

  get first(): Ledger {
    return this.ledgers[0] as Ledger;
  }

  /** What a thread was doing when the scheduler did its sums, as in "t1 ...". By now it may have woken, or been picked. */
  stateOf(thread: Thread): string {
    const { tick } = this;
    const newcomer = this.newcomers.get(thread);
    if (!tick || newcomer === 'new') return `is ${doing(thread)}`;
    const other = thread.status === 'blocked' ? doing(thread) : 'ready';
    return `was ${tick.running === thread ? 'running' : (newcomer ?? other)} when the tick came`;
  }

  /** A watcher that keeps the books, and calls `judge` after each step. */
  watcher(judge: () => void): Required<Pick<Watcher, 'created' | 'niceChanged' | 'ticked' | 'settled'>> {
    return {
      created: (thread, creator, { nice }) => {
        if (this.tick) this.newcomers.set(thread, 'new');
        for (const ledger of this.ledgers) ledger.open(thread, creator, nice);
      },
      niceChanged: (thread) => {
        for (const ledger of this.ledgers) {
          const account = ledger.accountOf(thread);
          Object.assign(account, { nice: askedNiceOf(thread), isHeir: false, basis: account.recent });
        }
      },
      ticked: (running) => {
        this.tick = this.tickOf(running);
        for (const ledger of this.ledgers) ledger.tick(this.tick);
      },
      settled: () => {
        judge();
        this.tick = undefined;
        this.newcomers.clear();
      },
    };
  }

  /** Keeps the ledgers that pass, and returns whether any did. */
  keep(passes: (ledger: Ledger) => boolean): boolean {
    const left = this.ledgers.filter(passes);
    if (left.length > 0) this.ledgers = left;
    return left.length > 0;
  }

  // A figure need be looked into only if it has changed, or should have.

  misfitLoad(): Omit<Misfit, 'thread'> | undefined {
    const before = this.load;
    const figure = (this.load = Math.round(this.run.loadAvg()));
    if (figure === before && !this.tick?.second) return undefined;
    // Within the bounds or not, only the once-a-second update may move it.
    return this.tick?.second && this.keep((ledger) => ledger.admitsLoad(figure)) ? undefined : { figure, before };
  }

  misfitRecent(): Misfit | undefined {
    for (const thread of this.run.threads) {
      const before = this.recents.get(thread);
      const figure = Math.round(this.run.recentCpu(thread));
      const isDue = before === undefined || this.tick?.second !== undefined || this.tick?.running === thread;
      if (figure === before && !isDue) continue;
      this.recents.set(thread, figure);
      if (!isDue || !this.keep((ledger) => ledger.admitsRecent(thread, figure))) return { thread, figure, before };
    }
    return undefined;
  }

  private tickOf(running: Thread | undefined): Tick {
    const { ticks, ready, threads, kernel } = this.run;
    const isFourth = ticks % TICKS_PER_RECOMPUTATION === 0;
    if (ticks % kernel.frequency !== 0) return { running, isFourth, second: undefined };
    const waking = [...threads].filter(({ wakeTick }) => wakeTick === ticks).length;
    return { running, isFourth, second: { runnable: ready.size + (running ? 1 : 0), waking } };
  }
}
