import { defineKernel, type BootOptions, type KernelBuild, type SchedulerPlugin } from '@pintos-ts/kernel-core';
import { basicSchedulers, bundledSchedulers, furtherSchedulers } from './bundled.js';
import { declares } from './flags.js';
import { copyOf, loadPlugins, namesOf, type PluginModule } from './plugins.js';
import type { UserModule } from './user-module.js';

export type Machine = Pick<BootOptions, 'cpus' | 'switchCost' | 'migrationCost' | 'frequency' | 'replay'>;

/** What every task works with: a kernel that has the user's plugins in it, and how to boot it. */
export interface Bench {
  readonly build: KernelBuild;
  readonly flags: readonly string[];
  /** In simulated seconds. */
  readonly timeLimit: number | undefined;
  /** Only what the user gave. `build` boots with it. */
  readonly machine: Machine;
  readonly modules: readonly PluginModule[];
}

export interface BenchOptions extends Partial<Pick<Bench, 'flags' | 'timeLimit' | 'machine'>> {
  readonly plugins?: readonly UserModule[];
  /** Whether the user's `priority` becomes `my-priority`, and stands beside the bundled one. */
  readonly keepsBundled?: boolean;
  readonly onStaleLoad?: PluginModule['onStaleLoad'];
}

export async function openBench(options: BenchOptions): Promise<Bench> {
  const { flags = [], timeLimit, machine = {}, plugins = [], keepsBundled } = options;
  const modules = await loadPlugins(plugins, keepsBundled ? bundledSchedulers().flatMap(namesOf) : undefined);
  for (const module of modules) module.onStaleLoad = options.onStaleLoad;
  const own = ownPlugins({ modules });
  const further = furtherSchedulers(own, flags).filter((scheduler) => standsBeside(scheduler, own, flags));
  const schedulers = [...withPlugins(basicSchedulers(), own), ...further];
  return { build: defineKernel({ schedulers, ...machine }), flags, timeLimit, machine, modules };
}

export const ownPlugins = ({ modules }: Pick<Bench, 'modules'>): SchedulerPlugin[] =>
  modules.flatMap(({ plugins }) => plugins);

/** To be called before that many boots with those flags. See `PluginModule.prepare`. */
export async function prepareBoots(bench: Bench, flags: readonly string[], boots: number): Promise<void> {
  if (bench.modules.some(({ file }) => file.loaded?.waits))
    await moduleOf(bench, bench.build.schedulerFor(flags))?.prepare(boots);
}

/** The file that a scheduler came from. A bundled one has none. */
export const moduleOf = ({ modules }: Bench, plugin: SchedulerPlugin): PluginModule | undefined =>
  modules.find(({ plugins }) => plugins.includes(plugin));

/** A plugin takes the place of the bundled one of its name, so that a student's own `priority` is the default. */
function withPlugins(bundled: readonly SchedulerPlugin[], own: readonly SchedulerPlugin[]): SchedulerPlugin[] {
  const owner = (name: string): SchedulerPlugin | undefined => own.find((plugin) => namesOf(plugin).includes(name));
  const kept = bundled.map(
    (plugin) => owner(plugin.name) ?? copyOf(plugin, { aliases: plugin.aliases?.filter((alias) => !owner(alias)) }),
  );
  return [...new Set([...kept, ...own])];
}

/** Not if a plugin has its name, or if it would refuse a flag that was given for a plugin. */
function standsBeside(scheduler: SchedulerPlugin, own: readonly SchedulerPlugin[], flags: readonly string[]): boolean {
  if (own.flatMap(namesOf).includes(scheduler.name)) return false;
  const shared = flags.filter((flag) => declares(scheduler, flag) && own.some((plugin) => declares(plugin, flag)));
  if (shared.length === 0 || flags.includes(`-sched=${scheduler.name}`)) return true;
  try {
    defineKernel({ schedulers: [scheduler] }).boot(shared);
    return true;
  } catch {
    return false;
  }
}
