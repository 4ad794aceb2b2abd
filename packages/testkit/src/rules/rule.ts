import type { EnqueueReason, Flag, Kernel, PreemptCause, Thread, ThreadOptions } from '@pintos-ts/kernel-core';
import type { WorkloadData } from '@pintos-ts/workload';
import type { Dice } from '../workloads/dice.js';

/** Something that a scheduler must always do. */
export interface Rule {
  readonly name: string;
  readonly number?: number;
  /** The rule in one sentence. */
  readonly statement: string;
  /** Rules whose breach can look like a breach of this one. `verify` reports such a breach instead, if it finds one. */
  readonly restsOn?: readonly Rule[];
  /**
   * Whether the rule holds on several CPUs. If all of a set's rules say so, and the scheduler does, half of the runs have
   * several. If one says `false`, several are refused. Otherwise the runs have one, unless `cpus` is given.
   */
  readonly multiCpu?: boolean;
  /** Called once for each run, before it starts. Keep all state in here. */
  watch(run: WatchedRun): Watcher;
}

export interface RuleSet {
  readonly name: string;
  /** Of two that break at the same moment, the earlier here is reported. */
  readonly rules: readonly Rule[];
  /** Makes one random workload for that many CPUs, which must end under any policy. By default, ours are used. */
  readonly workload?: (dice: Dice, cpus: number) => WorkloadData;
  /** Whether the rules speak of a workload. Shrinking keeps to those that they do. Default: of all. */
  readonly judges?: (workload: WorkloadData, cpus: number) => boolean;
  /** Says which those are, in the note on one of the user's that is not, as in "workloads with no locks". */
  readonly scope?: string;
  /** How many random workloads to try by default, in place of 300. Beyond four CPUs it is cut in proportion. */
  readonly runs?: number;
  /** Tried after the random workloads, and not counted. A quick look, with fewer `runs` than the default, skips them. */
  readonly cases?: readonly Case[];
}

/** A workload that is too rare or too dear to be left to chance. */
export interface Case {
  readonly workload: WorkloadData;
  /** Timer interrupts per second. Default 100. */
  readonly frequency?: number;
}

/** What a rule can see of a run, and how it speaks up. */
export interface WatchedRun {
  /** For its clock, its running thread and its events. */
  readonly kernel: Kernel;
  /** Timer interrupts so far. */
  readonly ticks: number;
  /** Every live thread but idle, oldest first. */
  readonly threads: ReadonlySet<Thread>;
  /** The ready threads, in the order in which they became ready. */
  readonly ready: ReadonlySet<Thread>;
  /** The number of the CPU that is calling the scheduler. `kernel.cpus` says how many there are. */
  readonly cpu: number;
  /** The thread on a CPU, or `undefined` if it idles. In that CPU's `picked`, it is the thread that is leaving. */
  runningOn(cpu: number): Thread | undefined;
  /** This boot's value of one of the scheduler's flags, or `undefined` if it has none of that name. */
  flag(name: string): Flag['default'] | undefined;
  /** What a program would read now: 100 times the value. */
  loadAvg(): number;
  recentCpu(thread: Thread): number;
  /** Reports that the rule is broken. Only a run's first report counts. */
  fail(evidence: Evidence): void;
  /** Remarks on a choice that the rule leaves open. */
  note(text: string): void;
  /** Says how near the scheduler came to breaking the rule. A pass gives the greatest value as the rule's `worst`. */
  measure(value: number): void;
}

export interface Evidence {
  readonly threads: readonly Thread[];
  /** What the scheduler did, as a sentence. */
  readonly seen: string;
  /** What the rule asks for there. */
  readonly required: string;
  /** When it went wrong, in ticks. Default: now. */
  readonly time?: number;
}

/** The moments of a run. Each comes after the scheduler's method of the like name, whether or not it has one. */
export interface Watcher {
  created?(thread: Thread, creator: Thread | undefined, options: ThreadOptions): void;
  enqueued?(thread: Thread, reason: EnqueueReason): void;
  picked?(thread: Thread): void;
  /** The kernel has asked `shouldPreempt`. */
  asked?(running: Thread, cause: PreemptCause, answer: boolean): void;
  /** Each CPU has its own. */
  ticked?(running: Thread | undefined): void;
  charged?(thread: Thread, ticks: number): void;
  niceChanged?(thread: Thread): void;
  /** A kernel call or a stretch of time is over, so the scheduler is in the middle of nothing. Other CPUs may have yet to act at this instant. */
  settled?(): void;
  /** The run has ended, and no rule broke. */
  ended?(): void;
}
