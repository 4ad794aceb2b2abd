import { defineKernel, type KernelBuild, type Program } from '@pintos-ts/kernel-core';
import { programLoader } from '../loading/user-module.js';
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
