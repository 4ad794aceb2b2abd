import { defineKernel, type KernelBuild } from '@pintos-ts/kernel-core';
import { classic } from '@pintos-ts/sched-classic';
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
  return {
    build: defineKernel({ schedulers: [priority(), mlfqs(), ...classic()] }),
    flags,
    timeLimit: options.timeout,
  };
}

export const choosesScheduler = (flag: string): boolean => flag === '-mlfqs' || flag.startsWith('-sched=');
