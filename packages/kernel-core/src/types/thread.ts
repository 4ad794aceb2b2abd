/** Code that may give up the CPU: a kernel call, or a generator that makes such calls. Run it with `yield*`. */
export interface Task<Result = void> {
  [Symbol.iterator](): Iterator<unknown, Result, unknown>;
}

export interface ThreadOptions {
  /** From 0 to 63; higher runs first. Default 31. */
  readonly priority?: number;
  /** From -20 to 20. Default 0. */
  readonly nice?: number;
  /** Values for the scheduler, such as `tickets`. The kernel does not read them. */
  readonly params?: Readonly<Record<string, number | string | boolean>>;
  /** The numbers of the CPUs that it may run on. Default: all. */
  readonly affinity?: readonly number[];
}

/**
 * A live view of a thread. Only its types make it read-only: writing to it corrupts the kernel.
 * `Data` is what its scheduler keeps for it.
 */
export interface Thread<Data = unknown> {
  /** 0 for a CPU's idle thread, then 1, 2, ... in order of creation. */
  readonly id: number;
  readonly name: string;
  readonly isIdle: boolean;
  readonly status: 'running' | 'ready' | 'blocked' | 'dying';
  /** The effective priority, which the scheduler decides. */
  readonly priority: number;
  /** The priority that was asked for, at creation or by `thread.setPriority`. */
  readonly basePriority: number;
  readonly nice: number;
  readonly params: NonNullable<ThreadOptions['params']>;
  /** Timer interrupts charged to this thread. */
  readonly ticks: number;
  /** CPU time used, in ticks, fractions included. */
  readonly cpuTime: number;
  /** The lock, semaphore or condition whose queue the thread is in. */
  readonly waitingOn: WaitObject<Data> | undefined;
  /** The time at which the thread's sleep, or its wait with a timeout, ends. */
  readonly wakeTick: number | undefined;
  /** The CPUs that it may run on; absent if it may run on all. */
  readonly affinity?: readonly number[] | undefined;
  /** The CPU that it runs on, or last ran on. Absent until it has run. */
  readonly cpu?: number | undefined;
  readonly data: Data;
}

export interface LockState<Data = unknown> {
  readonly kind: 'lock';
  readonly name: string;
  readonly holder: Thread<Data> | undefined;
  /** The waiter that a release would wake. */
  readonly firstWaiter: Thread<Data> | undefined;
  /** Values for the scheduler, such as a ceiling. The kernel does not read them. */
  readonly params?: Thread['params'];
  /** True of a spinlock. Listeners hear of those, and schedulers do not. */
  readonly spins?: boolean;
}

export type WaitObject<Data = unknown> =
  LockState<Data> | { readonly kind: 'semaphore' | 'condition'; readonly name: string };
