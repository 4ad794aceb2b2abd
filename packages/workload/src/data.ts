/** A workload as it stands in a JSON or YAML file. Times are in ticks. */
export interface WorkloadData {
  readonly description?: string;
  /** Initial values. Locks and conditions exist by being named. */
  readonly semaphores?: Readonly<Record<string, number>>;
  /** Params for the scheduler, such as a ceiling, by the lock's name. */
  readonly locks?: Readonly<Record<string, ThreadData['params']>>;
  /** Periodic jobs are released before this time. Default: the last arrival plus the periods' least common multiple. */
  readonly until?: number;
  readonly threads: readonly ThreadData[];
}

export interface ThreadData {
  readonly name: string;
  readonly arrival?: number;
  readonly priority?: number;
  readonly nice?: number;
  /** The numbers of the CPUs that it may run on. Default: all. */
  readonly affinity?: readonly number[];
  /** The steps are done once for each job, and a job is released this often. */
  readonly period?: number;
  /** How long after its release a job is due. Default: the period. Without a period there is one job. */
  readonly deadline?: number;
  /** More than 1 makes NAME-1, NAME-2, ... */
  readonly count?: number;
  readonly params?: Readonly<Record<string, number | string | boolean>>;
  readonly steps: readonly StepData[];
}

export type StepData =
  | 'yield'
  | { readonly run: number }
  /** Blocked for that long. It needs no CPU to begin or end. */
  | { readonly io: number }
  | { readonly spin: number }
  | { readonly sleep: number }
  | { readonly acquire: string }
  | { readonly release: string }
  | { readonly down: string }
  | { readonly up: string }
  | { readonly wait: string; readonly lock: string }
  | { readonly signal: string; readonly lock: string }
  | { readonly broadcast: string; readonly lock: string }
  | { readonly setPriority: number }
  | { readonly setNice: number }
  | { readonly log: string }
  | { readonly repeat: number; readonly steps: readonly StepData[] }
  /** A name that is created more than once makes NAME-1, NAME-2, ... in order of creation. */
  | { readonly create: Pick<ThreadData, 'name' | 'priority' | 'nice' | 'affinity' | 'params' | 'steps'> }
  /** A device interrupts that many ticks later. Its handler ups the semaphore or, with none, asks for a yield. */
  | { readonly interrupt: number; readonly up?: string };
