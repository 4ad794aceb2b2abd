import { PRI_MAX, PRI_MIN, type Thread } from '@pintos-ts/kernel-core';
import { charged, decayed, decayOf, exactly, LAST_PLACE, nextLoad, type Bounds } from './bounds.js';
import { FIGURES, QUARTERS, type Option, type Reading, type Round } from './readings.js';

export interface Account {
  nice: number;
  /** Whether it has a creator, and has not set its nice since. */
  isHeir: boolean;
  recent: Bounds;
  /** What recent_cpu was when the priority was last due. */
  basis: Bounds;
}

export interface Tick {
  readonly running: Thread | undefined;
  readonly isFourth: boolean;
  /** On a whole second: the threads that are running or ready, and the sleepers that are about to wake. */
  readonly second: { readonly runnable: number; readonly waking: number } | undefined;
}

/** What the numbers must be under one reading of the rules, and the ways of rounding that still fit the scheduler. */
export class Ledger {
  readonly reading: Reading;
  readonly accounts = new Map<Thread, Account>();
  load = exactly(0);
  figures = FIGURES;
  quarters = QUARTERS;
  hasUsualDigits = true;

  constructor(reading: Reading) {
    this.reading = reading;
  }

  /** Its choices. Of several ways of rounding that fit, the first. */
  get choices(): Option<unknown>[] {
    return [...Object.values(this.reading), ...this.figures.slice(0, 1), ...this.quarters.slice(0, 1)];
  }

  accountOf(thread: Thread): Account {
    return this.accounts.get(thread) as Account;
  }

  open(thread: Thread, creator: Thread | undefined, givenNice: number | undefined): void {
    const parent = this.reading.inherits.value && creator ? this.accountOf(creator) : undefined;
    const recent = parent?.recent ?? exactly(0);
    this.accounts.set(thread, { nice: givenNice ?? parent?.nice ?? 0, isHeir: !!creator, recent, basis: recent });
  }

  tick({ running, isFourth, second }: Tick): void {
    for (const job of this.reading.order.value) {
      if (job === 'charge' && running) {
        const account = this.accountOf(running);
        account.recent = charged(account.recent);
      } else if (job === 'update' && second) {
        this.load = nextLoad(this.load, second.runnable + (this.reading.countsSleepers.value ? second.waking : 0));
        const decay = decayOf(this.load);
        for (const account of this.accounts.values()) account.recent = decayed(account.recent, decay, account.nice);
      } else if (job === 'recompute' && isFourth) {
        for (const account of this.accounts.values()) account.basis = account.recent;
      }
    }
  }

  admitsLoad(figure: number): boolean {
    return this.admitsFigure(this.load, figure);
  }

  admitsRecent(thread: Thread, figure: number): boolean {
    const account = this.accountOf(thread);
    if (!this.admitsFigure(account.recent, figure)) return false;
    // The figure gives the value to a hundredth, which keeps the bounds from spreading over a long run.
    const { low, high, usual } = account.recent;
    if (high - low > 0.02) {
      account.recent = { low: Math.max(low, (figure - 1) / 100), high: Math.min(high, (figure + 1) / 100), usual };
    }
    return true;
  }

  admitsPriority(thread: Thread): boolean {
    const { basis, nice } = this.accountOf(thread);
    // Whole numbers are exact in any arithmetic. With others, dividing by 4 may drop a last place.
    const slack = basis.low === basis.high ? 0 : 4 * LAST_PLACE;
    const left = those(
      this.quarters,
      (round) =>
        priorityOf(basis.high + slack, nice, round) <= thread.priority &&
        thread.priority <= priorityOf(basis.low - slack, nice, round),
    );
    if (left.length > 0) this.quarters = left;
    return left.length > 0;
  }

  private admitsFigure({ low, high, usual }: Bounds, figure: number): boolean {
    const left = those(this.figures, (round) => round(100 * low) <= figure && figure <= round(100 * high));
    if (left.length > 0) this.figures = left;
    this.hasUsualDigits &&= left.some(({ value }) => value(100 * usual) === figure);
    return left.length > 0;
  }
}

export const priorityOf = (recent: number, nice: number, round: Round): number =>
  Math.max(PRI_MIN, Math.min(PRI_MAX, PRI_MAX - round(recent / 4) - 2 * nice));

/** Nearly always they all fit, and then no new list is made. */
function those(options: readonly Option<Round>[], fits: (round: Round) => boolean): readonly Option<Round>[] {
  for (const { value } of options) if (!fits(value)) return options.filter((option) => fits(option.value));
  return options;
}
