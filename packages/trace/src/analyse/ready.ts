import type { Log } from '../record/log.js';
import { Ranking, type Ranked } from './ranking.js';

/** The ready threads, longest wait first: all of them, and those that a given CPU may run. */
export class ReadyThreads<Item extends Ranked & { readonly id: number }> {
  readonly all = new Ranking<Item>(false);
  private readonly log: Log;
  /** These two are kept only if some thread has an affinity. The second is by CPU. */
  private readonly unbound: Ranking<Item> | undefined;
  private readonly bound: Ranking<Item>[];

  constructor(log: Log) {
    this.log = log;
    this.unbound = log.threads.some(({ affinity }) => affinity) ? new Ranking(false) : undefined;
    this.bound = Array.from({ length: log.cpus }, () => new Ranking(false));
  }

  get size(): number {
    return this.all.size;
  }

  add(item: Item): void {
    this.all.add(item);
    if (this.unbound) for (const list of this.listsOf(item, this.unbound)) list.add(item);
  }

  remove(item: Item): void {
    this.all.remove(item);
    if (this.unbound) for (const list of this.listsOf(item, this.unbound)) list.remove(item);
  }

  longestFor(cpu: number): Item | undefined {
    const [free, bound] = [(this.unbound ?? this.all).best, this.bound[cpu]?.best];
    return free && bound && bound.since < free.since ? bound : (free ?? bound);
  }

  private listsOf({ id }: Item, unbound: Ranking<Item>): Ranking<Item>[] {
    const affinity = this.log.threads[id]?.affinity;
    return affinity ? [...new Set(affinity)].map((cpu) => this.bound[cpu] as Ranking<Item>) : [unbound];
  }
}
