import { Queue } from '@pintos-ts/kernel-core';
import type { Log } from '../record/log.js';
import type { ThreadState } from './state.js';

/** The ready threads, longest wait first: all of them, and those that a given CPU may run. */
export class ReadyThreads {
  readonly all = new Queue<ThreadState>();
  /** By CPU: those whose affinity names it. */
  private readonly pinned: Queue<ThreadState>[];
  private readonly unpinned = new Queue<ThreadState>();

  constructor(private readonly log: Log) {
    this.pinned = Array.from({ length: log.cpus }, () => new Queue());
  }

  get size(): number {
    return this.all.size;
  }

  add(thread: ThreadState): void {
    for (const queue of this.queuesOf(thread)) queue.push(thread);
  }

  remove(thread: ThreadState): void {
    for (const queue of this.queuesOf(thread)) queue.remove(thread);
  }

  longestFor(cpu: number): ThreadState | undefined {
    const [free, pinned] = [this.unpinned.peek(), this.pinned[cpu]?.peek()];
    return free && pinned && pinned.since < free.since ? pinned : (free ?? pinned);
  }

  private queuesOf({ id }: ThreadState): Queue<ThreadState>[] {
    const affinity = this.log.threads[id]?.affinity;
    return [this.all, ...(affinity ? this.pinned.filter((_, cpu) => affinity.includes(cpu)) : [this.unpinned])];
  }
}
