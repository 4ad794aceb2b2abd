import type { FairThread } from './account.js';

const precedes = (a: FairThread, b: FairThread): boolean =>
  a.data.vruntime < b.data.vruntime || (a.data.vruntime === b.data.vruntime && a.id < b.id);

/** Ready threads by vruntime and then by id, in a binary heap. The core's `Queue` would break ties by waiting time. */
export class Timeline implements Iterable<FairThread> {
  private readonly heap: FairThread[] = [];

  get size(): number {
    return this.heap.length;
  }

  get first(): FairThread | undefined {
    return this.heap[0];
  }

  add(thread: FairThread): void {
    this.rise(thread, this.heap.length);
  }

  /** Returns whether the thread was there. */
  remove(thread: FairThread): boolean {
    const { slot } = thread.data;
    if (slot < 0) return false;
    const last = this.heap.pop() as FairThread;
    if (last !== thread) this.rise(last, this.sinkGap(slot));
    thread.data.slot = -1;
    return true;
  }

  /** In order. The first few cost little, however long the heap is. */
  *[Symbol.iterator](): Iterator<FairThread> {
    const frontier = this.heap.slice(0, 1);
    for (let next; (next = frontier.pop());) {
      yield next;
      const left = 2 * next.data.slot + 1;
      frontier.push(...this.heap.slice(left, left + 2));
      frontier.sort((a, b) => (precedes(a, b) ? 1 : -1));
    }
  }

  /** Moves an empty slot down to a leaf, and returns that. */
  private sinkGap(slot: number): number {
    for (let child = 2 * slot + 1; child < this.size; child = 2 * slot + 1) {
      if (child + 1 < this.size && precedes(this.at(child + 1), this.at(child))) child++;
      this.put(this.at(child), slot);
      slot = child;
    }
    return slot;
  }

  private rise(thread: FairThread, slot: number): void {
    for (let parent; slot > 0 && precedes(thread, this.at((parent = (slot - 1) >> 1))); slot = parent) {
      this.put(this.at(parent), slot);
    }
    this.put(thread, slot);
  }

  private at(slot: number): FairThread {
    return this.heap[slot] as FairThread;
  }

  private put(thread: FairThread, slot: number): void {
    this.heap[slot] = thread;
    thread.data.slot = slot;
  }
}
