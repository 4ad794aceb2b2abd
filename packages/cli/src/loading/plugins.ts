import { defineScheduler, type SchedulerPlugin } from '@pintos-ts/kernel-core';
import { UsageError } from '../system/usage-error.js';
import { describeUserError } from './user-error.js';
import { loadModule } from './user-module.js';

/** The schedulers of one `--plugin`. */
export interface PluginModule {
  readonly source: string;
  readonly plugins: readonly SchedulerPlugin[];
  /** Whether a kernel has booted with one of them. */
  chosen: boolean;
}

const namesOf = ({ name, aliases = [] }: SchedulerPlugin): string[] => [name, ...aliases];
const isPlugin = (value: unknown): value is SchedulerPlugin =>
  typeof value === 'object' && value !== null && 'create' in value;

const isFactory = (value: unknown): value is () => unknown =>
  typeof value === 'function' && !(Symbol.toStringTag in value);

export async function loadPlugins(sources: readonly string[]): Promise<PluginModule[]> {
  const modules: PluginModule[] = [];
  const sourceOf = new Map<string, string>();
  for (const source of sources) {
    const module: PluginModule = {
      source,
      chosen: false,
      plugins: pluginsIn(await loadModule(source), source).map((plugin) =>
        noticing(plugin, () => (module.chosen = true)),
      ),
    };
    for (const name of module.plugins.flatMap(namesOf)) {
      const rival = sourceOf.get(name);
      if (rival !== undefined) throw new UsageError(`two plugins are named "${name}": in ${rival} and in ${source}`);
      sourceOf.set(name, source);
    }
    modules.push(module);
  }
  return modules;
}

/** A loaded plugin takes the place of the bundled one of its name, so that a student's own `priority` is the default. */
export function withPlugins(bundled: readonly SchedulerPlugin[], modules: readonly PluginModule[]): SchedulerPlugin[] {
  const loaded = modules.flatMap(({ plugins }) => plugins);
  const owner = (name: string): SchedulerPlugin | undefined => loaded.find((plugin) => namesOf(plugin).includes(name));
  const kept = bundled.map(
    (plugin) =>
      owner(plugin.name) ?? {
        ...plugin,
        multiCpu: plugin.multiCpu,
        aliases: plugin.aliases?.filter((alias) => !owner(alias)),
      },
  );
  return [...new Set([...kept, ...loaded])];
}

function pluginsIn(exports: Record<string, unknown>, source: string): SchedulerPlugin[] {
  try {
    const found = candidates(exports).filter(isPlugin);
    if (found.length > 0) return [...new Set(found)].map(defineScheduler);
  } catch (error) {
    throw new UsageError(`${source}: ${describeUserError(error)}`);
  }
  throw new UsageError(
    `${source} is no scheduler plugin: its default export should be defineScheduler({ name, create }), a list of those, or a function that returns one`,
  );
}

function candidates(exports: Record<string, unknown>): unknown[] {
  const resolve = (value: unknown): unknown[] => [isFactory(value) ? value() : value].flat();
  const main = resolve(exports?.default ?? exports);
  if (main.some(isPlugin)) return main;
  const named = Object.values(exports ?? {});
  if (named.some(isPlugin)) return named;
  // Of several functions there is no telling which is safe to call.
  return named.length === 1 ? resolve(named[0]) : [];
}

function noticing(plugin: SchedulerPlugin, onBoot: () => void): SchedulerPlugin {
  const { name, aliases, description, flags, multiCpu } = plugin;
  return {
    name,
    aliases,
    description,
    flags,
    multiCpu,
    create(host) {
      onBoot();
      return plugin.create(host);
    },
  };
}
