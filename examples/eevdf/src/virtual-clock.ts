export interface Account {
  weight: number;
  /** Virtual runtime: CPU time over weight. */
  runtime: number;
  /** What is left of the current request, in ticks. */
  wanted: number;
  /** The lag that a blocked thread left with. */
  savedLag: number;
}

/** Each step of nice is worth a quarter more CPU, as in Linux. */
export const weightOf = (nice: number): number => 1.25 ** -nice;

/** Virtual time: the weighted mean of the runnable threads' runtimes, so that their lags sum to zero. */
export class VirtualClock {
  private readonly mostLag: number;
  private now = 0;
  private members = 0;
  private totalWeight = 0;

  constructor(mostLag: number) {
    this.mostLag = mostLag;
  }

  /** The CPU time that a thread is owed, in ticks. Negative if it has had more than its share. */
  lagOf({ weight, runtime }: Account): number {
    return weight * (this.now - runtime);
  }

  charge(account: Account, ticks: number): void {
    account.runtime += ticks / account.weight;
    this.now += ticks / this.totalWeight;
  }

  /** A thread comes back with the lag that it left with, so a short sleep cannot wipe out a debt. */
  join(account: Account): void {
    const lag = this.members === 0 ? 0 : account.savedLag;
    if (lag !== 0) this.now -= lag / this.totalWeight;
    account.runtime = this.now - lag / account.weight;
    this.members++;
    this.totalWeight += account.weight;
  }

  leave(account: Account): void {
    const lag = this.lagOf(account);
    account.savedLag = Math.max(-this.mostLag, Math.min(this.mostLag, lag));
    this.totalWeight = --this.members === 0 ? 0 : this.totalWeight - account.weight;
    if (this.members > 0) this.now += lag / this.totalWeight;
  }
}
