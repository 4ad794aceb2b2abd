import type { BootOptions, Kernel, KernelBuild, Program } from '@pintos-ts/kernel-core';
import { attempt, type Attempt } from './attempt.js';
import { Waits } from './waits.js';

/** A program, alone or with a kernel of its own, as it needs if its devices were loaded with it. */
export type Loaded = Program | { readonly program: Program; readonly build: KernelBuild };

/** What decides a run: a `-jitter` seed, a replay token, or neither for the plain run. */
export interface Schedule {
  readonly seed?: number;
  readonly replay?: string;
}

export interface Run extends Attempt {
  readonly schedule: Schedule;
  /** Only with a time limit, since only then can a thread starve unseen. */
  readonly waits: Waits | undefined;
}

/** The token without preemptions. */
export const UNPREEMPTED = 'r1';

/** The kernel warns of a deadlock that `main` outlives. Here that is a finding. */
export const isDeadlockWarning = (message: string): boolean => message.includes('ended with threads in a deadlock');

/** Runs one program again and again, each time on a new kernel. */
export class Runner {
  readonly timeLimit: number | undefined;
  readonly warnings = new Set<string>();
  /** Until a schedule is seen to give two different runs. */
  isRepeatable = true;
  private readonly load: () => Promise<{ program: Program; build: KernelBuild }>;
  private readonly flags: readonly string[];

  constructor(
    build: KernelBuild,
    source: Program | { load(): Loaded | Promise<Loaded> },
    flags: readonly string[],
    timeLimit: number | undefined,
  ) {
    this.load = async () => {
      const loaded = 'load' in source ? await source.load() : source;
      return 'program' in loaded ? loaded : { program: loaded, build };
    };
    this.flags = flags;
    this.timeLimit = timeLimit;
  }

  flagsFor({ seed }: Schedule): string[] {
    return seed === undefined ? [...this.flags] : [...this.flags, `-jitter=${seed}`];
  }

  async boot(schedule: Schedule, options: BootOptions): Promise<[Kernel, Program]> {
    const { build, program } = await this.load();
    return [build.boot(this.flagsFor(schedule), { ...options, replay: schedule.replay }), program];
  }

  /** With no time limit, the run is cut off after `patience` steps. */
  async run(schedule: Schedule, patience: number, watch?: (kernel: Kernel) => void): Promise<Run> {
    const { timeLimit, warnings } = this;
    const [kernel, program] = await this.boot(schedule, { timeLimit, callSites: 0 });
    kernel.on('warning', ({ message }) => isDeadlockWarning(message) || warnings.add(message));
    watch?.(kernel);
    const waits = timeLimit === undefined ? undefined : new Waits(kernel);
    return { schedule, waits, ...attempt(kernel, program, timeLimit === undefined ? patience : Infinity) };
  }

  /** A token that one run has offered fits the next, unless the program does not repeat. Then there is no result. */
  async ifTokenFits<Result>(replaying: Promise<Result>): Promise<Result | undefined> {
    try {
      return await replaying;
    } catch (error) {
      if (!(error instanceof Error && error.message.startsWith('the replay token'))) throw error;
      this.isRepeatable = false;
      return undefined;
    }
  }
}
