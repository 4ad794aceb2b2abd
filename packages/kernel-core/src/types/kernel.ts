import type { Device } from '@pintos-ts/hw-timer';
import type { KernelEvents } from './events.js';
import type { Program } from './program.js';
import type { RunResult } from './result.js';
import type { PickExplanation, SchedulerPlugin } from './scheduler.js';
import type { Thread } from './thread.js';

export interface BootOptions {
  /** Timer interrupts per second, from 19 to 1000. Default 100. */
  readonly frequency?: number;
  /** Live threads allowed at once. Default 1,048,576. */
  readonly threadLimit?: number;
  /** Simulated seconds after which the run times out. Default `Infinity`. */
  readonly timeLimit?: number;
  /** Kernel calls allowed with no time passing. Default 50,000,000; `Infinity` lifts it. */
  readonly callLimit?: number;
  /**
   * How many of a run's first calls note their source line, so that a forgotten `yield*` is reported at its own line
   * and not at the next call. Each costs microseconds. Default 1,000.
   */
  readonly callSites?: number;
  /** From 1 to 64. More than one needs a scheduler that says `multiCpu`. Default 1. */
  readonly cpus?: number;
  /** Ticks of CPU time that a thread spends when it gets a CPU that another thread had last. Default 0. */
  readonly switchCost?: number;
  /** Ticks of CPU time that a thread spends when its CPU is not the one where it last ran. Default 0. */
  readonly migrationCost?: number;
  /** Ticks for which every CPU may idle while a thread is ready, before that thread counts as lost. Default 100,000. */
  readonly idleLimit?: number;
  /**
   * A token from `explore`, which says where threads are preempted; `'r1'` preempts none. It does not go with `-jitter`.
   * If it does not fit the program, `run` or `step` throws a `BootError`.
   */
  readonly replay?: string;
}

/** What a kernel is made of. Any boot option given here is the default for every boot. */
export interface KernelParts extends BootOptions {
  /** The first is the default. */
  readonly schedulers: readonly SchedulerPlugin[];
  readonly devices?: readonly Device[];
}

/** A recipe for kernels. Bad flags, options or plugins throw an error named `BootError`. */
export interface KernelBuild {
  readonly schedulers: readonly SchedulerPlugin[];
  boot(flags?: readonly string[], options?: BootOptions): Kernel;
  /** The scheduler that these flags choose. */
  schedulerFor(flags: readonly string[]): SchedulerPlugin;
  /** @deprecated Use `flagsForEach(build, flags, schedulers)`. */
  dealFlags(flags: readonly string[], schedulers: readonly string[]): string[][];
}

/** One boot. It runs one program, in one go or in steps. */
export interface Kernel {
  readonly scheduler: SchedulerPlugin;
  readonly flags: readonly string[];
  /** Ticks per second. */
  readonly frequency: number;
  /** The boot options of these names. */
  readonly cpus: number;
  readonly switchCost: number;
  readonly migrationCost: number;
  /** Whether the scheduler keeps a load average. */
  readonly hasLoadAvg: boolean;
  /** The scheduler's reasons, if it gives any. Ask them in a `switch` listener. */
  readonly explanation?: PickExplanation;
  /** The exact time in ticks. */
  readonly now: number;
  /** With several CPUs, the thread of the one whose turn it is. */
  readonly running: Thread;
  /** Set once the run has ended. */
  readonly result: RunResult | undefined;
  /** Every live thread but idle, oldest first. */
  threads(): Thread[];
  /**
   * Where a thread stands in its code, as in `before lock.acquire(), at main.ts:7:12`. It is known only for as many
   * calls as `callSites` says.
   */
  placeOf?(thread: Thread): string | undefined;

  /** Runs a program to its end. `name` appears on the console. */
  run(program: Program, name?: string): RunResult;
  /** Loads a program for `step` and `stepTo`. */
  start(program: Program, name?: string): void;
  /** Takes at most `count` steps, each one kernel call or one stretch of time. Returns the result if the run ended. */
  step(count?: number): RunResult | undefined;
  /** Steps until the clock reaches that whole tick. Returns the result if the run ended. */
  stepTo(tick: number): RunResult | undefined;

  /** Listeners only watch: kernel calls are refused in them, and what they throw comes out of `run` or `step`. */
  on<Name extends keyof KernelEvents>(name: Name, listener: (event: KernelEvents[Name]) => void): this;
  off<Name extends keyof KernelEvents>(name: Name, listener: (event: KernelEvents[Name]) => void): this;
}
