import type { Kernel, Thread } from '@pintos-ts/kernel-core';

export interface Wait {
  readonly thread: Thread;
  readonly since: number;
}

/** Watches who waits in a run, and who is served. */
export class Waits {
  private readonly kernel: Kernel;
  private readonly blockedAt = new Map<Thread, number>();
  /** Ids differ between schedules, so a thread is known by its name and by how many had that name before it. */
  private readonly keys = new Map<Thread, string>();
  private readonly namesakes = new Map<string, number>();
  /** The last two times at which each thread was woken or got a lock. */
  private readonly servedAt = new Map<string | undefined, readonly [number, number]>();

  constructor(kernel: Kernel) {
    this.kernel = kernel;
    kernel.on('create', ({ thread }) => {
      const number = this.namesakes.get(thread.name) ?? 0;
      this.namesakes.set(thread.name, number + 1);
      this.keys.set(thread, `${number} ${thread.name}`);
    });
    kernel.on('block', ({ thread, time }) => this.blockedAt.set(thread, time));
    kernel.on('wake', ({ thread, time }) => this.serve(thread, time));
    kernel.on('acquire', ({ thread, time }) => this.serve(thread, time));
  }

  /** The waits that no timer will end. */
  get open(): Wait[] {
    return [...this.blockedAt]
      .filter(([{ status, wakeTick }]) => status === 'blocked' && wakeTick === undefined)
      .map(([thread, since]) => ({ thread, since }));
  }

  /** Those that have lasted for most of the run. */
  get long(): Wait[] {
    return this.open.filter(({ since }) => since < this.kernel.now / 2);
  }

  /** The long waits of threads that the plain run served again and again during that time. */
  unlike(plain: Waits): Wait[] {
    const { long } = this;
    // If no more threads wait than there, they have only changed places, as the workers of a pool may.
    if (long.length <= plain.long.length) return [];
    return long.filter(({ thread, since }) => (plain.servedAt.get(this.keys.get(thread))?.[0] ?? -1) > since);
  }

  private serve(thread: Thread, time: number): void {
    const key = this.keys.get(thread);
    const [, last = -1] = this.servedAt.get(key) ?? [];
    if (time > last) this.servedAt.set(key, [last, time]);
  }
}
