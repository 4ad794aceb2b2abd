import { defineScheduler, type SchedulerHost, type SchedulerPlugin } from '@pintos-ts/kernel-core';
import { blaming, UsageError } from './usage-error.js';
import type { Exports, Slip, UserModule } from './user-module.js';

export const namesOf = ({ name, aliases = [] }: SchedulerPlugin): string[] => [name, ...aliases];

/** A spread would lose `multiCpu`, and the methods of a plugin that is made by a class. */
export function copyOf(plugin: SchedulerPlugin, changes: Partial<SchedulerPlugin>): SchedulerPlugin {
  const { name, aliases, description, flags, multiCpu } = plugin;
  return { name, aliases, description, flags, multiCpu, create: (host) => plugin.create(host), ...changes };
}

/** The schedulers of one of the user's files. Students port C's globals, so every boot gets a load of its own. */
export class PluginModule {
  readonly source: string;
  readonly plugins: SchedulerPlugin[] = [];
  readonly warnings: readonly Slip[];
  /** The names of those that it exports beside its default export, which alone counts. */
  readonly passedOver: readonly string[];
  /** How many kernels have booted with one of them. */
  boots = 0;
  /** Told, once, when a boot has to make do with a load that another has used. */
  onStaleLoad: ((warning: string) => void) | undefined;
  private readonly first: SchedulerPlugin[];
  private host: SchedulerHost | undefined;
  /** Loads that no boot has used. */
  private readonly unused: SchedulerPlugin[][];

  constructor(
    readonly file: UserModule,
    exports: Exports,
    rename: (name: string) => Partial<SchedulerPlugin>,
  ) {
    this.source = file.source;
    this.warnings = file.loaded?.slips() ?? [];
    this.first = pluginsIn(exports, this.source);
    this.passedOver = Object.values(exports)
      .filter(isPlugin)
      .flatMap(({ name }) => (this.first.some((plugin) => plugin.name === name) ? [] : name));
    this.unused = [this.first];
    for (const [index, plugin] of this.first.entries()) {
      const create: SchedulerPlugin['create'] = (host) => {
        this.boots++;
        this.host = host;
        return (this.nextLoad()[index] ?? plugin).create(host);
      };
      this.plugins.push(copyOf(plugin, { ...rename(plugin.name), create }));
    }
  }

  has(name: string): boolean {
    return this.plugins.flatMap(namesOf).includes(name);
  }

  /** From now on, a loop in it throws if it keeps a kernel at one instant for that long. */
  limitLoops(milliseconds: number): void {
    this.file.loaded?.limitLoops(milliseconds, () => `${this.boots} ${this.host?.now}`);
  }

  /** A boot cannot wait, so a file with an `await` at its top level is loaded ahead, for that many. */
  async prepare(boots: number): Promise<void> {
    const giveUp = Date.now() + PREPARING_MS;
    while (this.file.loaded?.waits && this.unused.length < boots && Date.now() < giveUp) {
      this.unused.push(pluginsIn(await this.file.load(), this.source));
    }
  }

  private nextLoad(): SchedulerPlugin[] {
    const { loaded } = this.file;
    const ready = this.unused.pop();
    if (ready || !loaded) return ready ?? this.first;
    if (!loaded.waits) return pluginsIn(loaded.loadNow(), this.source);
    this.onStaleLoad?.(
      `${this.source} has an await at its top level, so it cannot be loaded afresh for this many runs. ` +
        'Its variables at module level now keep their values from run to run, which may change the result',
    );
    this.onStaleLoad = undefined;
    return this.first;
  }
}

/** How long a plugin's file may loop while it is being loaded. */
export const LOADING_MS = 5000;
const PREPARING_MS = 2000;
/** More than a search takes by default. */
export const MANY_BOOTS = 20_000;

/** With `reserved`, a plugin whose name is there, or is taken, gets `my-` before it. Without, two of one name are refused. */
export async function loadPlugins(files: readonly UserModule[], reserved?: readonly string[]): Promise<PluginModule[]> {
  const modules: PluginModule[] = [];
  const sourceOf = new Map<string, string>();
  const freeName = (name: string): string =>
    reserved?.includes(name) || sourceOf.has(name) ? freeName(`my-${name}`) : name;

  for (const file of files) {
    const { source } = file;
    const exports = await file.load();
    // It may export a function, which has yet to be called.
    file.loaded?.limitLoops(LOADING_MS, () => 'loading');
    const module = new PluginModule(file, exports, (name) => (reserved ? { name: freeName(name), aliases: [] } : {}));
    file.loaded?.limitLoops(Infinity);
    for (const name of module.plugins.flatMap(namesOf)) {
      const rival = sourceOf.get(name);
      if (rival !== undefined) throw new UsageError(`two plugins are named "${name}": in ${rival} and in ${source}`);
      sourceOf.set(name, source);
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

/** The default export comes first, then the named ones, and then what a function returns. */
function candidates(exports: Exports): unknown[] {
  const resolve = (value: unknown): unknown[] => [isFactory(value) ? value() : value].flat();
  const main = resolve(exports?.default ?? exports);
  if (main.some(isPlugin)) return main;
  const named = Object.values(exports ?? {});
  if (named.some(isPlugin)) return named;
  if (named.length === 1) return resolve(named[0]);
  // Of several functions, only those that are named like ours are safe to call.
  return [exports?.priority, exports?.mlfqs].filter((value) => isFactory(value) && value.length === 0).flatMap(resolve);
}
