import type { Device } from '@pintos-ts/hw-timer';
import type { LockState, Task, Thread, ThreadOptions } from './thread.js';

/** A program's first thread. When it returns, the machine powers off. */
export type Main = (api: KernelApi) => Task<unknown>;

/** A program with no `main`: threads that arrive at set times. It ends when all threads have exited. */
export interface Scenario {
  arrivals(api: KernelApi): Iterable<Arrival>;
  /** Says that they come sorted by `at`. Each is then asked for only when the one before has arrived, which saves memory. */
  readonly inOrder?: boolean;
}

export interface Arrival extends ThreadOptions {
  readonly name: string;
  /** In ticks, fractions allowed. Default 0. */
  readonly at?: number;
  readonly body: () => Task<unknown>;
}

export type Program = Main | Scenario;

/** What a program may ask of the kernel. A call that returns a `Task` does nothing without `yield*`. */
export interface KernelApi {
  readonly thread: ThreadCalls;
  readonly timer: TimerCalls;
  readonly sync: SyncCalls;
  readonly cpu: CpuCalls;
  readonly intr: InterruptCalls;
  /** The port of a device that the kernel was built with. */
  port<Port>(device: Device<Port>): Port;
  /** Writes a line to the console. */
  print(text: string): void;
}

export interface ThreadCalls {
  /**
   * May preempt. An unknown option draws a warning. At the thread limit it throws an error named `ThreadLimitError`,
   * which the caller may catch.
   */
  create(name: string, body: () => Task<unknown>, options?: ThreadOptions): Task<Thread>;
  /** Queues behind its equals. */
  yield(): Task;
  /** Ends the thread on the spot: its `finally` blocks do not run. In `main`, it powers off. */
  exit(): Task<never>;
  /** Blocks until `unblock`. Interrupts must be off, or the wake-up could come first and be lost. */
  block(options?: BlockOptions): Task;
  /** Readies a thread that called `block`. Never preempts. */
  unblock(thread: Thread): void;
  /** Gives way only if the scheduler would preempt after a wake-up. It is what follows an `unblock`. */
  yieldIfOutranked(): Task;
  /** Blocks until that thread has exited. */
  join(thread: Thread): Task;
  /** In a handler, the thread that was interrupted. */
  current(): Thread;
  /** Every live thread but idle, oldest first. */
  all(): Thread[];
  /** Sets the base priority, from 0 to 63. May preempt. */
  setPriority(priority: number): Task;
  /** The effective priority. */
  getPriority(): number;
  /** From -20 to 20. May preempt. */
  setNice(nice: number): Task;
  getNice(): number;
  /** Changes some of this thread's params. It never preempts: the scheduler sees them when it is next called. */
  setParams(params: Thread['params']): void;
  /** 100 times the load average; 0 if the scheduler keeps none. */
  getLoadAvg(): number;
  /** 100 times this thread's recent CPU; 0 if the scheduler keeps none. */
  getRecentCpu(): number;
}

export interface BlockOptions {
  /** What the thread waits for. Until `unblock`, it is one of that lock's waiters. */
  readonly on?: CustomLock;
  /** A spinlock to release in the same step, and to take again on waking. It keeps out a waker on another CPU. */
  readonly release?: Spinlock;
}

export interface TimerCalls {
  /** Ticks per second: PintOS's `TIMER_FREQ`. */
  readonly frequency: number;
  /** Timer interrupts handled since boot. */
  ticks(): number;
  elapsed(since: number): number;
  /** The exact time in ticks. It runs ahead of `ticks()` if timer interrupts were lost. */
  now(): number;
  /** Blocks for that many ticks; returns at once for 0 or fewer. Interrupts must be on. */
  sleep(ticks: number): Task;
  /**
   * Blocks until that exact time, fractions allowed, so that a period does not drift. Returns at once if it has come.
   * Interrupts must be on.
   */
  sleepUntil(time: number): Task;
  /** Rounds down to whole ticks. Below one tick it computes instead. */
  msleep(milliseconds: number): Task;
  usleep(microseconds: number): Task;
  nsleep(nanoseconds: number): Task;
}

export interface CpuCalls {
  /** How many CPUs the machine has. `thread.current().cpu` is the caller's. */
  readonly count: number;
  /** Uses that much CPU time, fractions allowed, and is preempted as often as need be. */
  compute(ticks: number): Task;
  /** Burns the CPU until the next interrupt has been handled. It is the body of a polling loop. Interrupts must be on. */
  spin(): Task;
}

export type InterruptLevel = 'on' | 'off';

export interface InterruptCalls {
  /** Returns the old level. It takes `yield*` because an interrupt can still land just before it. */
  disable(): Task<InterruptLevel>;
  /** Returns the old level. Delivers what is pending, so it may preempt. */
  enable(): Task<InterruptLevel>;
  setLevel(level: InterruptLevel): Task<InterruptLevel>;
  getLevel(): InterruptLevel;
  /** Whether a handler is running. */
  context(): boolean;
  /** A handler is a plain function. It runs with interrupts off and may not block. */
  register(line: number, handler: () => void): void;
  /** Calls `handler` in an interrupt of its own, that many ticks from now. Returns a function that cancels it. */
  after(ticks: number, handler: () => void): () => void;
  /** In a handler: the interrupted thread yields when the handler returns. */
  yieldOnReturn(): void;
}

/** Names appear in reports and traces. */
export interface SyncCalls {
  semaphore(value: number, name?: string): Semaphore;
  /** `params` are for the scheduler. */
  lock(name?: string, params?: Thread['params']): Lock;
  condition(name?: string): Condition;
  spinlock(name?: string): Spinlock;
  customLock(name?: string, params?: Thread['params']): CustomLock;
}

export interface Semaphore {
  readonly name: string;
  readonly value: number;
  /** Blocks until the value is positive, then takes one. A woken thread checks the value again. */
  down(): Task;
  /** The same, but gives up after that many ticks, fractions allowed. Returns whether it took one. */
  downWithin(ticks: number): Task<boolean>;
  /** Never blocks; a handler may call it. */
  tryDown(): boolean;
  /** Adds one and wakes the best waiter. May preempt. A handler calls it without `yield*`. */
  up(): Task;
}

/** Not recursive, and not for handlers. */
export interface Lock extends LockState {
  /** Blocks until the lock is free. */
  acquire(): Task;
  tryAcquire(): boolean;
  /** Wakes the best waiter. May preempt. */
  release(): Task;
  heldByCurrentThread(): boolean;
}

/** Mesa style: a signal is only a hint, so wait in a `while` loop. Every call needs the lock held. */
export interface Condition {
  readonly name: string;
  /** Releases the lock and blocks as one step, then takes the lock again. */
  wait(lock: Lock): Task;
  /** The same, but stops waiting after that many ticks. Returns whether it was signalled; it has the lock either way. */
  waitWithin(lock: Lock, ticks: number): Task<boolean>;
  /** Wakes the best waiter. May preempt. */
  signal(lock: Lock): Task;
  /** Wakes all waiters, best first. May preempt. */
  broadcast(lock: Lock): Task;
}

/** Keeps other CPUs out. Its holder has interrupts off, and may not block, yield or exit. Not for handlers. */
export interface Spinlock extends LockState {
  /** Turns interrupts off, and burns CPU time until the lock is free. Waiters get it in the order of their coming. */
  acquire(): Task;
  /** With the thread's last spinlock, puts the interrupt level back, and so may preempt. */
  release(): Task;
  heldByCurrentThread(): boolean;
}

/**
 * How the kernel sees a lock that a program builds on `thread.block({ on })`. It keeps no one out. It says who holds
 * the lock and who waits, so that donation, deadlock reports and traces treat it as any other.
 */
export interface CustomLock extends LockState {
  /** Names the holder, or none. Of several holders, name one, and the next when it leaves. Never preempts. */
  setHolder(thread: Thread | undefined): void;
}
