import { PRI_MAX, Queue } from '@pintos-ts/kernel-core';

export interface Ranked {
  readonly priority: number;
  /** The event at which it began to wait. */
  readonly since: number;
}

/** Waiting threads: highest priority first, if that counts, and then longest wait. */
export class Ranking<Item extends Ranked> {
  private readonly queue = new Queue<Item>();
  private readonly priorityWeight: number;

  constructor(byPriority = true) {
    this.priorityWeight = byPriority ? 2 ** 32 : 0;
  }

  get size(): number {
    return this.queue.size;
  }

  get best(): Item | undefined {
    return this.queue.peek();
  }

  add(item: Item): void {
    this.queue.push(item, this.keyOf(item));
  }

  remove(item: Item): void {
    this.queue.remove(item);
  }

  /** Call it when an item's priority has changed. */
  update(item: Item): void {
    this.queue.rekey(item, this.keyOf(item));
  }

  first(count: number): Item[] {
    return this.queue.firstFew(count);
  }

  private keyOf({ priority, since }: Item): number {
    return (PRI_MAX - priority) * this.priorityWeight + since;
  }
}
