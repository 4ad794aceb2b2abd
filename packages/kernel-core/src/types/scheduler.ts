import type { LockState, Thread, ThreadOptions } from './thread.js';

/** Why a thread became ready. The last three mean that it was preempted. */
export type EnqueueReason = 'created' | 'woken' | 'yielded' | 'slice' | 'outranked' | 'interrupt';

/**
 * What just happened: a timer tick, a wake-up or arrival, a `thread.create`, or a change of priority or nice. The end of
 * a `sleep` comes as its `tick`, but that of a `sleepUntil`, an I/O or a timeout as a `wake`. A thread that arrives on a
 * whole tick is already ready when that `tick` is asked about.
 */
export type PreemptCause = 'tick' | 'wake' | 'create' | 'priority';

export interface SchedulerHooks<Data> {
  /** Takes a thread that is ready to run. */
  enqueue(thread: Thread<Data>, reason: EnqueueReason): void;
  /** Removes and returns the thread to run next; `undefined` only if none is ready, a timer is set, or there are several CPUs. */
  pick(): Thread<Data> | undefined;

  /** The length in ticks of the slice that starts now; `Infinity` for none. Default 4. */
  slice?(thread: Thread<Data>): number;
  /** Whether a slice counts timer interrupts, as in PintOS (the default), or exact CPU time, at least 10⁻⁹ ticks. */
  readonly sliceClock?: 'ticks' | 'cpu';
  /** In place of `sliceClock`, for a policy whose slices are not all of one kind. Asked before `slice`. */
  sliceClockFor?(thread: Thread<Data>): 'ticks' | 'cpu';
  /** Whether the running thread must give way now. Asked only while a thread is ready and no switch is due. Default: no. */
  shouldPreempt?(running: Thread<Data>, cause: PreemptCause): boolean;

  /**
   * Every timer interrupt, on each CPU, before anything wakes. `running` is absent if the CPU idles, or is paying for a
   * switch. Without this hook, quiet stretches cost nothing.
   */
  tick?(running: Thread<Data> | undefined): void;
  /** The running thread has used `ticks` more CPU time, fractions included, and the cost of a switch left out. */
  charge?(thread: Thread<Data>, ticks: number): void;

  /** Returns `thread.data`. `creator` is absent for `main` and for arrivals. */
  threadCreated?(thread: Thread<Data>, creator: Thread<Data> | undefined, options: ThreadOptions): Data;
  threadBlocked?(thread: Thread<Data>): void;
  threadExited?(thread: Thread<Data>): void;

  /** The running thread set its `basePriority`. Default: that becomes its effective priority. */
  priorityRequested?(thread: Thread<Data>): void;
  niceChanged?(thread: Thread<Data>): void;

  /** Waiters wake lowest key first, then oldest first. Asked again when a waiter's priority changes. */
  waitKey?(thread: Thread<Data>): number;
  /**
   * `waiter` has joined the queue of a lock that is held. The holder of a program's own kind of lock need not be running
   * when you hear of it, and if a waiter leaves such a lock you hear of a release and a new acquisition.
   */
  lockWaited?(lock: LockState<Data>, waiter: Thread<Data>): void;
  lockAcquired?(lock: LockState<Data>, holder: Thread<Data>): void;
  /** The lock is free, and its first waiter is about to wake. */
  lockReleased?(lock: LockState<Data>, formerHolder: Thread<Data>): void;

  /** For wrappers; the kernel never calls it. Forgets a ready thread until it is enqueued again. Returns whether it was queued. */
  withdraw?(thread: Thread<Data>): boolean;

  /** The answer to `thread.getLoadAvg`: 100 times the value. */
  loadAvg?(): number;
  /** The answer to `thread.getRecentCpu`: 100 times the value. */
  recentCpu?(thread: Thread<Data>): number;
}

/** A policy for one boot. One that keeps `Data` per thread must make it in `threadCreated`. */
export type Scheduler<Data = unknown> = SchedulerHooks<Data> &
  (undefined extends Data ? unknown : Required<Pick<SchedulerHooks<Data>, 'threadCreated'>>);

/**
 * A scheduler's own account of a pick. It is asked just after a pick that had a choice, only by a trace, and must change
 * nothing. It belongs to the function, so a wrapper that replaces `pick` does not inherit it.
 */
export interface PickExplanation<Data = unknown> {
  /** Why this thread was picked, such as "earliest deadline". Cut at 200 characters; constant text records fastest. */
  reason(thread: Thread<Data>): string;
  /** The threads that are still ready, best first. A `Queue` will do. */
  order?(): Iterable<Thread<Data>>;
}

/**
 * A boot flag. The type of its default says whether it is a switch (`-name`) or takes a value (`-name=VALUE`). Schedulers
 * may share one, but `q`, `sched`, `mlfqs`, `rs` and `jitter` are the kernel's.
 */
export interface Flag<Value extends boolean | number | string = boolean | number | string> {
  readonly name: string;
  readonly help: string;
  readonly default: Value;
  /** For a number: the least value allowed. */
  readonly min?: number;
  /** For a number: whether fractions are refused. */
  readonly integer?: boolean;
}

/**
 * What the kernel offers a scheduler. The optional members are always there, and `defineScheduler` types them so. Only
 * a host that a wrapper has built by hand may lack them.
 */
export interface SchedulerHost<Data = unknown> {
  /** Timer interrupts handled since boot. */
  readonly ticks: number;
  /** The exact time in ticks. */
  readonly now: number;
  /** Ticks per second. */
  readonly frequency: number;
  /** How many threads are ready, the running one not counted. */
  readonly readyCount: number;
  /** Every live thread but idle, oldest first. */
  threads(): Iterable<Thread<Data>>;
  /** The value at this boot of a flag that the plugin declared. */
  flag(flag: Flag<boolean>): boolean;
  flag(flag: Flag<number>): number;
  flag(flag: Flag<string>): string;
  /** From 0 up to 1, seeded by `-rs`. */
  random(): number;
  /** Sets the effective priority, and moves the thread in any wait queue. The ready queue is the scheduler's to mend. */
  setPriority(thread: Thread<Data>, priority: number): void;
  setNice(thread: Thread<Data>, nice: number): void;
  /** Offers a value for traces to draw, for one thread or for the whole system. */
  plot(name: string, value: number, thread?: Thread<Data>): void;

  /**
   * Calls `action` that many ticks from now, fractions allowed, and returns a function that cancels it. Then idle CPUs
   * pick, and `shouldPreempt` is asked as for a `wake`. While a timer is set, `pick` may hold ready threads back.
   * Timers keep a run alive only while a thread is ready, so a deadlock is still reported. Setting 100,000 with no time
   * passing is a panic.
   */
  after?(ticks: number, action: () => void): () => void;

  /** Asks `waitKey` again for a waiting thread, whose key has changed although its priority has not. */
  reorder?(thread: Thread<Data>): void;

  /** How many CPUs there are. */
  readonly cpus?: number;
  /** The number of the CPU that is calling the scheduler. */
  readonly cpu?: number;
  /** In `tick`: true for one CPU a tick, the last to hear of it. That is the call for work that is done once a tick. */
  readonly closesTick?: boolean;
  /** The thread on a CPU, or `undefined` if it idles. During that CPU's `pick`, it is the thread that is leaving. */
  runningOn?(cpu: number): Thread<Data> | undefined;
  /**
   * Makes a CPU pick again as soon as it can. Its thread is enqueued as `outranked`. Forcing 100,000 picks while no thread
   * gets to run is a panic.
   */
  reschedule?(cpu: number): void;
}

export interface SchedulerPlugin<Data = unknown> {
  /** What `-sched=NAME` chooses. */
  readonly name: string;
  readonly aliases?: readonly string[];
  readonly description?: string;
  readonly flags?: readonly Flag[];
  /**
   * Says that the policy handles several CPUs. `defineScheduler` turns it into a getter that is not enumerable, so
   * `{ ...plugin }` does not copy it, and that is false once `create` is replaced. A wrapper must make the claim itself.
   */
  readonly multiCpu?: boolean;
  /** Called once per boot. Keep all state in here, so that kernels can run side by side. */
  create(host: SchedulerHost<Data>): Scheduler<Data>;
}

/** A plugin as its author writes it, for a host that has every member. */
export interface PluginDefinition<Data> extends Omit<SchedulerPlugin<Data>, 'create'> {
  create(host: Required<SchedulerHost<Data>>): Scheduler<Data>;
}
