import { defineKernel, type BootOptions, type KernelBuild } from '@pintos-ts/kernel-core';
import { classic, hrrn, mlfq, priorityNp, priorityP, priorityRr } from '@pintos-ts/sched-classic';
import { cfs } from '@pintos-ts/sched-fair';
import { mlfqs } from '@pintos-ts/sched-mlfqs';
import { priority } from '@pintos-ts/sched-priority';
import { edf, rm } from '@pintos-ts/sched-realtime';
import { besidePlugins } from '../loading/further.js';
import type { PluginModule } from '../loading/plugins.js';
import { UsageError } from '../system/usage-error.js';

export type Machine = Pick<BootOptions, 'cpus' | 'switchCost' | 'migrationCost'>;

/** The options that every command takes. */
export interface GlobalOptions extends Machine {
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
  /** Only what the command line gave. `build` boots with it. */
  readonly machine: Machine;
  readonly modules: readonly PluginModule[];
}

export async function createContext(flags: readonly string[], options: GlobalOptions): Promise<Context> {
  const { plugin, timeout: timeLimit, ...machine } = options;
  const basic = [priority(), mlfqs(), ...classic()];
  const further = [priorityNp(), priorityP(), priorityRr(), hrrn(), mlfq(), edf(), rm(), cfs()];
  const loader = plugin && (await import('../loading/plugins.js'));
  const modules = (await loader?.loadPlugins(plugin ?? [])) ?? [];
  const loaded = modules.flatMap(({ plugins }) => plugins);
  const schedulers = [...(loader?.withPlugins(basic, modules) ?? basic), ...besidePlugins(further, loaded, flags)];
  return { build: defineKernel({ schedulers, ...machine }), flags, timeLimit, machine, modules };
}

/** A real kernel has no use for them, and to ignore one would mislead. */
export function refuseSimulatorOptions(context: Context, command: string, allowedFlags: readonly string[]): void {
  const { flags, modules, timeLimit, machine } = context;
  const [unused] = [
    ...flags.filter((flag) => flag !== '-q' && !allowedFlags.includes(flag)),
    ...modules.map(() => '--plugin'),
    ...(timeLimit === undefined ? [] : ['-T']),
    ...Object.keys(machine).map((name) => `--${name.replace('Cost', '-cost')}`),
  ];
  if (unused !== undefined) throw new UsageError(`${command} works on a real kernel, and has no use for ${unused}`);
}

export const choosesScheduler = (flag: string): boolean => flag === '-mlfqs' || flag.startsWith('-sched=');
