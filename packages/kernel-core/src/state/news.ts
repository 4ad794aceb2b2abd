import type { PreemptCause } from '../types/scheduler.js';

/** What has happened that could preempt a thread on any CPU. They are asked once each has had its turn. */
export class News {
  /** In the order of their coming. */
  readonly causes: PreemptCause[] = [];
  count = 0;
  /** How many of the latest items only followed from preemptions. */
  knockOns = 0;

  add(cause: PreemptCause): void {
    if (!this.causes.includes(cause)) this.causes.push(cause);
    this.count++;
  }
}
