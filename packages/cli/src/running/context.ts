import { defineKernel, type KernelBuild } from '@pintos-ts/kernel-core';
import { classic } from '@pintos-ts/sched-classic';
import { mlfqs } from '@pintos-ts/sched-mlfqs';
import { priority } from '@pintos-ts/sched-priority';
import type { PluginModule } from '../loading/plugins.js';

/** The options that every command takes. */
export interface GlobalOptions {
  readonly timeout?: number;
  readonly plugin?: readonly string[];
}

/** What every command works with. */
export interface Context {
  readonly build: KernelBuild;
  /** The kernel flags on the command line. */
  readonly flags: readonly string[];
  /** `-T`, in simulated seconds. */
  readonly timeLimit: number | undefined;
  readonly modules: readonly PluginModule[];
}

export async function createContext(flags: readonly string[], options: GlobalOptions): Promise<Context> {
  const bundled = [priority(), mlfqs(), ...classic()];
  const loader = options.plugin && (await import('../loading/plugins.js'));
  const modules = (await loader?.loadPlugins(options.plugin ?? [])) ?? [];
  const schedulers = loader?.withPlugins(bundled, modules) ?? bundled;
  return { build: defineKernel({ schedulers }), flags, timeLimit: options.timeout, modules };
}

export const choosesScheduler = (flag: string): boolean => flag === '-mlfqs' || flag.startsWith('-sched=');
