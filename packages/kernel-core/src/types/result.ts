/** What a thread was doing when the run stopped. */
export interface ThreadReport {
  readonly id: number;
  readonly name: string;
  readonly status: 'running' | 'ready' | 'blocked';
  /** A thread that is running and waits for a lock is spinning. */
  readonly waitingOn?: { readonly kind: 'lock' | 'semaphore' | 'condition'; readonly name: string };
  /** Who holds the lock that it waits for, or the thread that it has joined. */
  readonly holder?: { readonly id: number; readonly name: string; readonly exited: boolean };
  readonly wakeTick?: number;
}

export type Ending =
  | { readonly outcome: 'finished' }
  | {
      readonly outcome: 'deadlock';
      readonly threads: readonly ThreadReport[];
      /** Each waits for a lock that the next holds, and the last for the first. Empty if there is no cycle. */
      readonly cycle: readonly ThreadReport[];
    }
  | {
      readonly outcome: 'timeout';
      /** Which limit was reached: simulated time, or kernel calls at one instant. */
      readonly limit: 'time' | 'calls';
      readonly threads: readonly ThreadReport[];
    }
  | {
      readonly outcome: 'panic';
      /** The program threw, the program misused the kernel, or the scheduler broke its contract. */
      readonly cause: 'thrown' | 'misuse' | 'scheduler';
      readonly message: string;
      /** The thread that was running. */
      readonly thread: string;
      /** The place in the user's code, if it is known. */
      readonly frame: string | undefined;
      /** That place, and each of the user's callers. */
      readonly frames?: readonly string[];
      /** The scheduler's method at fault. */
      readonly method: string | undefined;
      /** What was thrown. */
      readonly error: unknown;
    };

export type RunResult = Ending & {
  /** Why the run did not finish, for people to read. Empty if it did. */
  readonly report: string;
  /** The whole console, from the boot lines to the power-off. */
  readonly output: string;
  /** Only the lines that the program printed. */
  readonly printed: readonly string[];
  /**
   * Threads that could never have gone on, though the run finished or timed out: a cycle of waiters, or else those that
   * wait for a lock whose holder has exited. A semaphore counts as a lock if it began at 1, only its taker has ever given
   * it back, and no thread was left to run. A wait for another semaphore is then a wait for the one thread that has ever
   * given it, if a lock shuts that thread out. Absent if there were none.
   */
  readonly deadlocked?: readonly ThreadReport[];
  /** Likely slips that did not change the run. Absent if there were none. */
  readonly warnings?: readonly string[];
  readonly stats: {
    /** The exact time at the end, in ticks. */
    readonly time: number;
    /** Timer interrupts handled. Each CPU counts one as an idle tick or a kernel tick. */
    readonly ticks: number;
    readonly idleTicks: number;
    readonly kernelTicks: number;
    /** With several CPUs: the ticks that each spent on threads, overhead included. */
    readonly busy?: readonly number[];
    /** With several CPUs: the ticks that they spent idle while a thread that may run there was ready. */
    readonly wasted?: number;
  };
};
