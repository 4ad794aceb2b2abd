import { defineScheduler, type SchedulerPlugin } from '@pintos-ts/kernel-core';
import { blaming, UsageError } from './usage-error.js';
import type { Exports, UserModule } from './user-module.js';

/** The schedulers of one of the user's files. */
export interface PluginModule {
  readonly source: string;
  readonly plugins: readonly SchedulerPlugin[];
  /** Whether a kernel has booted with one of them. */
  chosen: boolean;
}

export const namesOf = ({ name, aliases = [] }: SchedulerPlugin): string[] => [name, ...aliases];

/** A spread would lose `multiCpu`, and the methods of a plugin that is made by a class. */
export function copyOf(plugin: SchedulerPlugin, changes: Partial<SchedulerPlugin>): SchedulerPlugin {
  const { name, aliases, description, flags, multiCpu } = plugin;
  return { name, aliases, description, flags, multiCpu, create: (host) => plugin.create(host), ...changes };
}

/** With `reserved`, a plugin whose name is there, or is taken, gets `my-` before it. Without, two of one name are refused. */
export async function loadPlugins(files: readonly UserModule[], reserved?: readonly string[]): Promise<PluginModule[]> {
  const modules: PluginModule[] = [];
  const sourceOf = new Map<string, string>();
  const freeName = (name: string): string =>
    reserved?.includes(name) || sourceOf.has(name) ? freeName(`my-${name}`) : name;

  for (const { source, load } of files) {
    const plugins: SchedulerPlugin[] = [];
    const module: PluginModule = { source, plugins, chosen: false };
    for (const found of pluginsIn(await load(), source)) {
      const plugin = copyOf(found, {
        ...(reserved && { name: freeName(found.name), aliases: [] }),
        create(host) {
          module.chosen = true;
          return found.create(host);
        },
      });
      for (const name of namesOf(plugin)) {
        const rival = sourceOf.get(name);
        if (rival !== undefined) throw new UsageError(`two plugins are named "${name}": in ${rival} and in ${source}`);
        sourceOf.set(name, source);
      }
      plugins.push(plugin);
    }
    modules.push(module);
  }
  return modules;
}

const isPlugin = (value: unknown): value is SchedulerPlugin =>
  typeof value === 'object' && value !== null && 'create' in value;

const isFactory = (value: unknown): value is () => unknown =>
  typeof value === 'function' && !(Symbol.toStringTag in value);

function pluginsIn(exports: Exports, source: string): SchedulerPlugin[] {
  const found = blaming(source, () => [...new Set(candidates(exports).filter(isPlugin))].map(defineScheduler));
  if (found.length > 0) return found;
  throw new UsageError(
    `${source} is no scheduler plugin: its default export should be defineScheduler({ name, create }), a list of those, or a function that returns one`,
  );
}

/** The default export comes first, then the named ones, and then what a lone function returns. */
function candidates(exports: Exports): unknown[] {
  const resolve = (value: unknown): unknown[] => [isFactory(value) ? value() : value].flat();
  const main = resolve(exports?.default ?? exports);
  if (main.some(isPlugin)) return main;
  const named = Object.values(exports ?? {});
  if (named.some(isPlugin)) return named;
  // Of several functions there is no telling which is safe to call.
  return named.length === 1 ? resolve(named[0]) : [];
}
