import type { RunResult } from './result.js';
import type { LockState, Thread } from './thread.js';

/** Why a thread left the CPU. `interrupt` means that a handler asked; `idle`, that the idle thread gave way. */
export type SwitchReason = 'slice' | 'outranked' | 'interrupt' | 'yielded' | 'blocked' | 'slept' | 'exited' | 'idle';

/** Each event's payload. `time` is in ticks. Threads and locks are live views: copy what you want to keep. */
export interface KernelEvents {
  /** A new thread is ready. */
  create: { readonly time: number; readonly thread: Thread; readonly creator: Thread | undefined };
  /** Another thread gets a CPU. Either side may be that CPU's idle thread. */
  switch: {
    readonly time: number;
    readonly from: Thread;
    readonly to: Thread;
    readonly reason: SwitchReason;
    readonly cpu: number;
    /** The ticks of switch and migration cost that `to` spends before its own work. */
    readonly overhead: number;
  };
  /** The running thread blocks or sleeps; its `waitingOn` or `wakeTick` says why. */
  block: { readonly time: number; readonly thread: Thread };
  /** A blocked thread is ready again. `by` is absent if the timer or a handler woke it. */
  wake: { readonly time: number; readonly thread: Thread; readonly by: Thread | undefined };
  exit: { readonly time: number; readonly thread: Thread };
  /** An effective priority changed. */
  priority: { readonly time: number; readonly thread: Thread; readonly from: number; readonly to: number };
  /** The running thread has set some of its params. */
  params: { readonly time: number; readonly thread: Thread };
  acquire: { readonly time: number; readonly thread: Thread; readonly lock: LockState };
  release: { readonly time: number; readonly thread: Thread; readonly lock: LockState };
  /** A running thread finds a spinlock held. It burns CPU time until its `acquire`. */
  spin: { readonly time: number; readonly thread: Thread; readonly lock: LockState };
  /** A console line. `thread` is absent if the kernel itself wrote it. */
  print: { readonly time: number; readonly text: string; readonly thread: Thread | undefined };
  /** A value that the scheduler offers for drawing. */
  plot: { readonly time: number; readonly name: string; readonly value: number; readonly thread: Thread | undefined };
  /** A likely slip that does not change the run. Each is reported once. */
  warning: { readonly time: number; readonly message: string };
  halt: { readonly time: number; readonly result: RunResult };
  /**
   * Only in a replay, after the token's last preemption: the running thread could be preempted here. `replay` is the
   * token of the run in which it is, and `preemptions` is how many that run has.
   */
  preemptible: {
    readonly time: number;
    readonly thread: Thread;
    readonly replay: string;
    readonly preemptions: number;
  };
  /** A replay has held a thread where it stood, and lets it go. */
  held: {
    readonly time: number;
    readonly thread: Thread;
    readonly since: number;
    /** No thread or handler came between. */
    readonly isFutile: boolean;
    /** It only made the thread's last hold longer, and is no new preemption. */
    readonly isExtension: boolean;
  };
}
