/** About ten seconds of shrinking. */
const ALLOWANCE = 80_000_000;

/**
 * How much more may be spent on making a failure small. It counts work and not seconds, so that a seed gives the same
 * report on any computer. One unit is about what it takes one rule to look at one thread.
 */
export class Budget {
  private left = Infinity;
  private readonly allowance: number;

  constructor(allowance = ALLOWANCE) {
    this.allowance = allowance;
  }

  /** Starts afresh, with that share of the allowance. */
  open(share = 1): void {
    this.left = share * this.allowance;
  }

  spend(units: number): void {
    this.left -= units;
  }

  get isSpent(): boolean {
    return this.left <= 0;
  }
}
