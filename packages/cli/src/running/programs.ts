import { defineKernel, type KernelBuild, type Program, type RunResult } from '@pintos-ts/kernel-core';
import { programLoader } from '../loading/user-module.js';
import { UsageError } from '../system/usage-error.js';
import type { Context } from './context.js';

export interface Runnable {
  readonly program: Program;
  /** The command's kernel, with the program's devices. */
  readonly build: KernelBuild;
}

/** Returns a function that loads the program afresh. Its devices are then new too, so it needs a new kernel. */
export function runnableLoader({ build, machine }: Context, file: string): () => Promise<Runnable> {
  const load = programLoader(file);
  return async () => {
    const { program, devices } = await load();
    return {
      program,
      build: devices.length === 0 ? build : defineKernel({ schedulers: build.schedulers, devices, ...machine }),
    };
  };
}

/** An affinity that does not fit the machine is bad input, as in a workload. A program's comes to light only as it runs. */
export function refuseBadAffinity(file: string, result: RunResult): void {
  if (result.outcome !== 'panic' || result.cause !== 'misuse') return;
  if ((result.error as { code?: string }).code !== 'BAD_AFFINITY') return;
  throw new UsageError(`${file}: ${result.message}${result.frame ? `\n  at ${result.frame}` : ''}`);
}
