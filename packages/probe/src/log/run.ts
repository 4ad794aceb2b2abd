import type { Policy, Step, Workload } from '../workloads/workload.js';

/** What a thread logs before each call, and before each tick that it computes. */
export interface Entry {
  readonly thread: number;
  /** The step that it is about to take, and its place in the thread's script. */
  readonly step: Step;
  readonly place: number;
  readonly tick: number;
  /** What the getters returned. The last three are 0 except under `-mlfqs`. */
  readonly priority: number;
  readonly nice: number;
  readonly recentCpu: number;
  readonly loadAvg: number;
  /** What its latest `lock_try_acquire` returned. */
  readonly gotLock: boolean;
}

export type Ending =
  /** `cut` is a log that just stops, and `silence` a kernel that was seen to stop. */
  { readonly kind: 'ended' | 'cut' | 'silence' } | { readonly kind: 'panic'; readonly message: string };

/** The log of one workload. Its ticks count from shortly before it, with the seconds and fourth ticks kept in place. */
export interface Run {
  readonly policy: Policy;
  readonly frequency: number;
  readonly workload: Workload;
  readonly start: number;
  /** Whether it is the first of its boot, and began before the kernel could have had any load. */
  readonly isFresh: boolean;
  readonly entries: Entry[];
  /** The probe itself saw something come between an entry and its call. */
  isDisturbed: boolean;
  ending: Ending;
}
