import { show } from '../report/text.js';
import type { Flag, PluginDefinition, SchedulerPlugin } from '../types/scheduler.js';
import { BootError } from './boot-error.js';
import { KERNEL_FLAGS, namesOf } from './flags.js';

const NAME = /^[A-Za-z][\w.-]*$/;

/** Types a plugin, and checks its name and flags. `Data` is what it keeps for each thread. */
export function defineScheduler<Data = unknown>(definition: PluginDefinition<Data>): SchedulerPlugin {
  const plugin = definition as SchedulerPlugin;
  checkPlugin(plugin);
  if (plugin.multiCpu === true) tieClaimToCreate(plugin);
  return plugin;
}

/** A wrapper written for one CPU must not pass for more, whether it spreads this plugin or replaces its `create`. */
function tieClaimToCreate(plugin: SchedulerPlugin): void {
  const { create } = plugin;
  Reflect.defineProperty(plugin, 'multiCpu', {
    enumerable: false,
    get(this: SchedulerPlugin) {
      return this.create === create;
    },
  });
}

/** On a stack: the label of the class that keeps it to one CPU. */
export const ONE_CPU_CLASS = Symbol.for('pintos-ts.oneCpuClass');

export function checkCpus(plugin: SchedulerPlugin & { readonly [ONE_CPU_CLASS]?: string }, cpus: number): void {
  const { name, multiCpu, [ONE_CPU_CLASS]: label } = plugin;
  if (cpus === 1 || multiCpu === true) return;
  const culprit = label === undefined ? `scheduler "${name}"` : `class "${label}" of stack "${name}"`;
  throw new BootError(
    `${culprit} does not say that it handles several CPUs. Run it on one, or add multiCpu: true to the plugin and have pick() respect affinities, as pick: pickFrom(host, ready) does`,
  );
}

export function checkPlugins(plugins: readonly SchedulerPlugin[]): void {
  if (!Array.isArray(plugins) || plugins.length === 0) throw new BootError('a kernel needs at least one scheduler');
  plugins.forEach(checkPlugin);
  const twin = firstRepeat(plugins.flatMap(namesOf));
  if (twin !== undefined) throw new BootError(`two schedulers are named "${twin}"`);
}

function checkPlugin(plugin: SchedulerPlugin): void {
  if (typeof plugin === 'function') throw new BootError('a scheduler is a function that was not called: add ()');
  if (typeof plugin?.create !== 'function')
    throw new BootError('a scheduler plugin needs a name and a create() method');
  const { name, aliases = [], flags = [] } = plugin;
  if (!Array.isArray(aliases) || !Array.isArray(flags)) {
    throw new BootError(`the aliases and flags of scheduler ${show(name)} must be arrays`);
  }
  for (const each of namesOf(plugin)) checkWord('a scheduler', each);
  for (const flag of flags as readonly Flag[]) {
    checkWord(`a flag of scheduler "${name}"`, flag?.name);
    if (KERNEL_FLAGS.includes(flag.name))
      throw new BootError(`scheduler "${name}" claims -${flag.name}, which is the kernel's own flag`);
    if (!['boolean', 'number', 'string'].includes(typeof flag.default)) {
      throw new BootError(`flag -${flag.name} of scheduler "${name}" needs a default: false, a number or a string`);
    }
  }
  const twin = firstRepeat(flags.map((flag: Flag) => flag.name));
  if (twin !== undefined) throw new BootError(`scheduler "${name}" declares -${twin} twice`);
}

function checkWord(what: string, name: unknown): void {
  if (typeof name !== 'string' || !NAME.test(name)) {
    throw new BootError(
      `${what} needs a name that is a letter and then letters, digits, "-", "_" or "."; got ${show(name)}`,
    );
  }
}

function firstRepeat(names: readonly string[]): string | undefined {
  return names.find((name, index) => names.indexOf(name) < index);
}
