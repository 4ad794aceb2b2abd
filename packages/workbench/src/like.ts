import { flagsForEach, type SchedulerPlugin } from '@pintos-ts/kernel-core';
import { moduleOf, type Bench } from './bench.js';
import { bundledSchedulers } from './bundled.js';
import { declares, withoutChoice } from './flags.js';
import { loadPlugins } from './plugins.js';
import { UsageError } from './usage-error.js';
import type { UserModule } from './user-module.js';

/** A scheduler, and what it takes to boot it again. */
export interface Contender {
  readonly plugin: SchedulerPlugin;
  readonly flags: readonly string[];
  readonly modules: Bench['modules'];
  readonly title: string;
}

type Found = Omit<Contender, 'flags'>;

/** The two sides of `--like`. A scheduler's flag goes to each that has it. */
export async function contenders(
  bench: Bench,
  plugin: SchedulerPlugin,
  like: string | UserModule,
): Promise<[Contender, Contender]> {
  const one: Found = { plugin, modules: bench.modules, title: plugin.name };
  const other = typeof like === 'string' ? byName(bench, plugin, like) : await fromFile(plugin, like);
  function withFlags(side: Found, rival: Found): Contender {
    const words = bench.flags.filter((word) => declares(side.plugin, word) || !declares(rival.plugin, word));
    const [flags = []] = flagsForEach({ schedulers: [side.plugin] }, words, [side.plugin.name]);
    return { ...side, flags: [`-sched=${side.plugin.name}`, ...withoutChoice(flags)] };
  }
  return [withFlags(one, other), withFlags(other, one)];
}

// A solution and the one that it is held against often share a name. So the other may be a file, or the bundled one.

async function fromFile(plugin: SchedulerPlugin, file: UserModule): Promise<Found> {
  const modules = await loadPlugins([file]);
  const plugins = modules.flatMap((module) => module.plugins);
  const chosen = plugins.length === 1 ? plugins[0] : plugins.find(({ name }) => name === plugin.name);
  if (!chosen) throw new UsageError(`${file.source} has several schedulers, and none is named "${plugin.name}"`);
  return { plugin: chosen, modules, title: file.source };
}

function byName(bench: Bench, plugin: SchedulerPlugin, like: string): Found {
  const named = bench.build.schedulerFor([`-sched=${like}`]);
  if (named !== plugin) return { plugin: named, modules: bench.modules, title: named.name };
  const bundled = bundledSchedulers().find(({ name }) => name === plugin.name);
  if (!bundled || !moduleOf(bench, plugin)) {
    throw new UsageError(`--like ${like} is ${plugin.name} itself. Name another scheduler, or a plugin's file`);
  }
  return { plugin: bundled, modules: [], title: `the bundled ${bundled.name}` };
}
