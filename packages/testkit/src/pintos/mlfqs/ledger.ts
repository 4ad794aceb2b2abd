import { PRI_MAX, PRI_MIN, type Thread } from '@pintos-ts/kernel-core';
import { charged, decayed, decayOf, exactly, LAST_PLACE, narrowed, nextLoad, type Bounds } from './bounds.js';
import { FIGURES, QUARTERS, type Reading, type Round } from './readings.js';

export interface Account {
  nice: number;
  /** Whether it has a creator, and has not set its nice since. */
  isHeir: boolean;
  recent: Bounds;
  /** What recent_cpu was when the priority was last due. */
  basis: Bounds;
}

export interface Tick<Key = Thread> {
  readonly running: Key | undefined;
  readonly isFourth: boolean;
  readonly second: Census | undefined;
}

/** The threads on a whole second. */
export interface Census {
  /** Running or ready. */
  readonly runnable: number;
  /** Sleepers that are about to wake. */
  readonly waking: number;
  /** How many more may count, for a judge that cannot see into the kernel. */
  readonly doubtful?: number;
}

/** What the numbers must be under one reading of the rules, and the ways of rounding that still fit the scheduler. */
export class Ledger<Key = Thread> {
  readonly reading: Reading;
  readonly accounts = new Map<Key, Account>();
  load = exactly(0);
  figures = FIGURES;
  quarters = QUARTERS;
  hasUsualDigits = true;

  constructor(reading: Reading) {
    this.reading = reading;
  }

  accountOf(thread: Key): Account {
    return this.accounts.get(thread) as Account;
  }

  open(thread: Key, creator: Key | undefined, givenNice: number | undefined): void {
    const isHeir = creator !== undefined;
    const parent = this.reading.inherits.value && isHeir ? this.accountOf(creator) : undefined;
    const recent = parent?.recent ?? exactly(0);
    this.accounts.set(thread, { nice: givenNice ?? parent?.nice ?? 0, isHeir, recent, basis: recent });
  }

  tick({ running, isFourth, second }: Tick<Key>): void {
    for (const job of this.reading.order.value) {
      if (job === 'charge' && running !== undefined) {
        const account = this.accountOf(running);
        account.recent = charged(account.recent);
      } else if (job === 'update' && second) {
        const count = second.runnable + (this.reading.countsSleepers.value ? second.waking : 0);
        this.load = nextLoad(this.load, count, count + (second.doubtful ?? 0));
        const decay = decayOf(this.load);
        for (const account of this.accounts.values()) account.recent = decayed(account.recent, decay, account.nice);
      } else if (job === 'recompute' && isFourth) {
        for (const account of this.accounts.values()) account.basis = account.recent;
      }
    }
  }

  admitsLoad(figure: number): boolean {
    if (!this.admitsFigure(this.load, figure)) return false;
    this.load = narrowed(this.load, figure);
    return true;
  }

  admitsRecent(thread: Key, figure: number): boolean {
    const account = this.accountOf(thread);
    if (!this.admitsFigure(account.recent, figure)) return false;
    account.recent = narrowed(account.recent, figure);
    return true;
  }

  admitsPriority(thread: Key, priority: number): boolean {
    const account = this.accountOf(thread);
    const left = this.quarters.filter(({ value }) => fitsPriority(account, priority, value));
    if (left.length > 0) this.quarters = left;
    return left.length > 0;
  }

  /** The lowest and the highest priority that it may have, by each way of rounding that still fits. */
  prioritiesOf(thread: Key): number[] {
    const account = this.accountOf(thread);
    return this.quarters.flatMap(({ value }) => [lowest(account, value), highest(account, value)]);
  }

  private admitsFigure(bounds: Bounds, figure: number): boolean {
    const left = this.figures.filter(({ value }) => fitsFigure(bounds, figure, value));
    if (left.length > 0) this.figures = left;
    this.hasUsualDigits &&= left.some(({ value }) => value(100 * bounds.usual) === figure);
    return left.length > 0;
  }
}

export const priorityOf = (recent: number, nice: number, round: Round): number =>
  Math.max(PRI_MIN, Math.min(PRI_MAX, PRI_MAX - round(recent / 4) - 2 * nice));

/** Whole numbers are exact in any arithmetic. With others, dividing by 4 may drop a last place. */
const slackOf = ({ low, high }: Bounds): number => (low === high ? 0 : 4 * LAST_PLACE);
const lowest = ({ basis, nice }: Account, round: Round): number => priorityOf(basis.high + slackOf(basis), nice, round);
const highest = ({ basis, nice }: Account, round: Round): number => priorityOf(basis.low - slackOf(basis), nice, round);

export const fitsPriority = (account: Account, priority: number, round: Round): boolean =>
  lowest(account, round) <= priority && priority <= highest(account, round);

export const fitsFigure = ({ low, high }: Bounds, figure: number, round: Round): boolean =>
  round(100 * low) <= figure && figure <= round(100 * high);
