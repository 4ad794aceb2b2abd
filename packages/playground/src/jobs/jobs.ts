import type { Flag } from '@pintos-ts/kernel-core';
import type { RuleBreach } from '@pintos-ts/testkit';
import type { ExtraTests, TestName } from '@pintos-ts/workbench/assignment';
import type { WorkloadResult } from '@pintos-ts/workload';
import type { Simulation, Work, WorkFile } from '../work/work.js';

// What the page asks of a worker, and what it hears back. All of it is plain data.

/** Something that went wrong, and the user's line if one is to blame. */
export interface Problem {
  readonly message: string;
  readonly place?: { readonly file: string; readonly line: number };
}

/** `bundled` is a pass that the user's own code did not earn. */
export type Standing = 'passed' | 'bundled' | 'failed' | 'skipped';

export interface Verdict {
  readonly test: string;
  readonly standing: Standing;
  readonly panic?: Problem;
}

export interface Checked {
  /** What the user's own code earned. */
  readonly percent: number;
  readonly bundledPercent: number;
  /** Which file ran which tests. */
  readonly notes: readonly string[];
}

export interface Inspection {
  readonly about: string;
  readonly standing: Standing;
  /** Says whose scheduler took it. */
  readonly whose: string;
  /** For a failure: the first rule that the run broke, or words that say that it broke none. */
  readonly rule: RuleBreach | string | undefined;
  readonly fault: string;
  readonly output: string;
  readonly timeline: string;
  readonly panic?: Problem;
}

export interface Ruling {
  readonly scheduler: string;
  /** Its name, if it is bundled. */
  readonly file: string;
  /** Those of the flags that this scheduler was given. */
  readonly flags: readonly string[];
  /** How many CPUs its breach needs, if more than one. */
  readonly cpus?: number;
  /** And how many ticks a second, if not the usual. */
  readonly frequency?: number;
  readonly summary: string;
  readonly notes: readonly string[];
  /** A breach of the contract is in words. */
  readonly breach?: { readonly rule: RuleBreach | string; readonly workload: string; readonly timeline: string };
  readonly panic?: Problem;
}

export interface Outcome extends Pick<
  WorkloadResult,
  'scheduler' | 'outcome' | 'report' | 'summary' | 'threads' | 'log'
> {
  /** How many threads and log entries there were, of which only the first are here. */
  readonly totals: { readonly threads: number; readonly log: number };
  readonly panic?: Problem;
}

export interface Simulated {
  readonly outcomes: readonly Outcome[];
  readonly notes: readonly string[];
  readonly timeline: string;
}

/** The settings that repeat one run of a search. */
export type Schedule = Pick<Simulation, 'flags' | 'replay' | 'timeLimit'>;

export interface Explored {
  readonly summary: string;
  /** With a bound, whether every schedule within it was tried. */
  readonly complete?: boolean;
  readonly findings: readonly {
    readonly headline: string;
    readonly report: string;
    readonly schedule: Schedule;
    /** A run with fewer preemptions that fails in the same way. */
    readonly shortest?: { readonly report: string; readonly schedule: Schedule };
    readonly panic?: Problem;
  }[];
}

/** What a real kernel's log shows. */
export interface Probed {
  readonly passed: boolean;
  readonly summary: string;
  readonly findings: readonly {
    readonly report: string;
    /** A timeline beside a right scheduler's, if the page has one, and a PintOS test that shows the bug. */
    readonly exhibits?: { readonly timeline: string; readonly c: string };
  }[];
}

type CheckSettings = Work['exercise'] & { readonly extraTests?: ExtraTests };

export interface Tasks {
  check: { settings: CheckSettings; answer: Checked };
  inspect: { settings: CheckSettings & { test: string }; answer: Inspection };
  judge: { settings: Work['exercise']; answer: readonly Ruling[] };
  promise: { settings: Simulation; answer: readonly Ruling[] };
  simulate: { settings: Simulation; answer: Simulated };
  explore: { settings: Simulation; answer: Explored };
  probe: { settings: { source: string; log: string; flags: string }; answer: Probed };
}

export interface Job<Task extends keyof Tasks = keyof Tasks> {
  readonly task: Task;
  readonly files: readonly WorkFile[];
  readonly settings: Tasks[Task]['settings'];
}

/** How a task shows that it is alive. */
export interface Progress {
  doing(activity: string): void;
  verdict(verdict: Verdict): void;
  /** Tells of a slip in a file, which stands however the task ends. */
  warn(slip: Problem): void;
}

/** A worker's first message, which it sends before any of the user's code has run. */
export interface Greeting {
  readonly tests: readonly (TestName & { readonly isInHandout: boolean })[];
  readonly schedulers: readonly {
    readonly name: string;
    readonly description: string;
    readonly flags: readonly Pick<Flag, 'name' | 'help' | 'default'>[];
  }[];
  /** Each with its usual bound. */
  readonly promises: readonly { readonly name: string; readonly bound: number; readonly statement: string }[];
  /** `probe.c`, and the two lines that add it to a kernel's tests. */
  readonly probe: { readonly source: string; readonly lines: readonly string[] };
  /** The timeline's page in each theme, for `withData`. */
  readonly frames: Readonly<Record<'light' | 'dark', string>>;
}

export type Message =
  | { readonly type: 'doing'; readonly activity: string }
  | { readonly type: 'verdict'; readonly verdict: Verdict }
  | { readonly type: 'warning'; readonly slip: Problem }
  | { readonly type: 'printed'; readonly line: string }
  | { readonly type: 'done'; readonly answer: unknown }
  | { readonly type: 'failed'; readonly problem: Problem };
