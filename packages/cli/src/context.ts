import { defineKernel, type KernelBuild } from '@pintos-ts/kernel-core';
import { mlfqs } from '@pintos-ts/sched-mlfqs';
import { priority } from '@pintos-ts/sched-priority';

/** The options that every command takes. */
export interface GlobalOptions {
  readonly timeout?: number;
}

/** What every command works with. */
export interface Context {
  readonly build: KernelBuild;
  /** The kernel flags on the command line. */
  readonly flags: readonly string[];
  /** `-T`, in simulated seconds. */
  readonly timeLimit: number | undefined;
}

export async function createContext(flags: readonly string[], options: GlobalOptions): Promise<Context> {
  return { build: defineKernel({ schedulers: [priority(), mlfqs()] }), flags, timeLimit: options.timeout };
}
