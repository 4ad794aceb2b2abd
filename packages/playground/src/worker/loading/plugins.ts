import { defineScheduler, type SchedulerPlugin } from '@pintos-ts/kernel-core';
import type { Progress } from '../../jobs/jobs.js';
import type { WorkFile } from '../../work/work.js';
import type { Exports, Modules } from './modules.js';
import { FileError } from './problems.js';

export interface Loaded {
  readonly file: string;
  readonly plugin: SchedulerPlugin;
}

export const namesOf = ({ name, aliases = [] }: SchedulerPlugin): string[] => [name, ...aliases];

/** The schedulers of those files that are of that kind. */
export async function loadPlugins(modules: Modules, files: readonly WorkFile[], progress: Progress): Promise<Loaded[]> {
  const loaded: Loaded[] = [];
  for (const file of files.filter(({ kind }) => kind === 'scheduler')) {
    progress.doing(`loading ${file.name}`);
    const plugins = [...new Set(offered(await modules.load(file)))];
    if (plugins.length === 0) {
      throw new FileError(
        `${file.name} is no scheduler: its default export should be defineScheduler({ name, create }). If it is something else, change its kind below the editor.`,
      );
    }
    loaded.push(...plugins.map((plugin) => ({ file: file.name, plugin: defineScheduler(plugin) })));
  }
  return loaded;
}

/** As `--plugin` looks: in the default export, among the named ones, and in what a lone function returns. */
function offered(exports: Exports): SchedulerPlugin[] {
  const isPlugin = (value: unknown): value is SchedulerPlugin => typeof value === 'object' && 'create' in Object(value);
  const madeBy = (value: unknown): unknown[] =>
    [typeof value === 'function' && !(Symbol.toStringTag in value) ? value() : value].flat();
  const named = Object.values(exports ?? {});
  const places = [
    (): unknown[] => madeBy(exports?.default ?? exports),
    (): unknown[] => named,
    (): unknown[] => (named.length === 1 ? madeBy(named[0]) : []),
  ];
  for (const place of places) {
    const found = place().filter(isPlugin);
    if (found.length > 0) return found;
  }
  return [];
}

export function renamed(plugin: SchedulerPlugin, name: string, aliases: readonly string[]): SchedulerPlugin {
  const { description, flags, multiCpu } = plugin;
  return { name, aliases, description, flags, multiCpu, create: (host) => plugin.create(host) };
}
