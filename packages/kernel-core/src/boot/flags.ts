import { closest } from 'fastest-levenshtein';
import { rangeFault, show } from '../report/text.js';
import type { KernelBuild } from '../types/kernel.js';
import type { Flag, SchedulerPlugin } from '../types/scheduler.js';
import { BootError } from './boot-error.js';

/** `-q` (power off when done) is accepted for PintOS's sake: this machine always does. */
export const KERNEL_FLAGS: readonly string[] = ['q', 'sched', 'mlfqs', 'rs', 'jitter'];

interface Word {
  readonly text: string;
  readonly name: string;
  readonly value: string | undefined;
}

export interface Settings {
  readonly scheduler: SchedulerPlugin;
  readonly seed: number;
  readonly jitterSeed: number | undefined;
  readonly schedulerFlags: ReadonlyMap<string, Flag['default']>;
}

export function readFlags(plugins: readonly SchedulerPlugin[], flags: readonly string[]): Settings {
  const words = split(flags);
  const scheduler = chooseScheduler(plugins, flags);
  const schedulerFlags = new Map(scheduler.flags?.map((flag) => [flag.name, flag.default]));
  let seed = 0;
  let jitterSeed: number | undefined;
  for (const word of words) {
    const flag = flagOf(scheduler, word);
    if (flag) schedulerFlags.set(word.name, valueOf(word, flag));
    else if (word.name === 'rs') seed = seedOf(word);
    else if (word.name === 'jitter') jitterSeed = seedOf(word);
    else if (word.name === 'q' || word.name === 'mlfqs') switchOf(word);
    else if (word.name !== 'sched') refuse(plugins, [scheduler], word);
  }
  return { scheduler, seed, jitterSeed, schedulerFlags };
}

export function chooseScheduler(plugins: readonly SchedulerPlugin[], flags: readonly string[]): SchedulerPlugin {
  const choices = split(flags).filter(isChoice);
  const chosen = new Set(choices.map((word) => named(plugins, word.name === 'sched' ? textOf(word) : word.name)));
  if (chosen.size > 1)
    throw new BootError(`${choices.map(({ text }) => text).join(' and ')} choose different schedulers`);
  return [...chosen][0] ?? (plugins[0] as SchedulerPlugin);
}

/**
 * Shares one list of flags out among several of a kernel's schedulers, and returns the boot flags of each. A scheduler's
 * flag goes only to those that have it, and one that none of them has is refused.
 */
export function flagsForEach(
  { schedulers: plugins }: Pick<KernelBuild, 'schedulers'>,
  flags: readonly string[],
  names: readonly string[],
): string[][] {
  const chosen = names.map((name) => named(plugins, name));
  const words = split(flags).filter((word) => !isChoice(word));
  const suits = (plugin: SchedulerPlugin, word: Word): boolean =>
    KERNEL_FLAGS.includes(word.name) || !!flagOf(plugin, word);
  for (const word of words) if (!chosen.some((plugin) => suits(plugin, word))) refuse(plugins, chosen, word);
  return chosen.map((plugin) => {
    const choice = plugin === plugins[0] ? [] : [plugin.name === 'mlfqs' ? '-mlfqs' : `-sched=${plugin.name}`];
    const own = [...words.filter((word) => suits(plugin, word)).map(({ text }) => text), ...choice];
    readFlags(plugins, own);
    return own;
  });
}

export function namesOf({ name, aliases = [] }: SchedulerPlugin): string[] {
  return [name, ...aliases];
}

function split(flags: readonly string[]): Word[] {
  if (!Array.isArray(flags)) throw new BootError(`flags must be an array such as ['-mlfqs'], got ${show(flags)}`);
  return flags.map((text: string) => {
    const [, name, value] = /^-([^=]+)(?:=(.*))?$/s.exec(text) ?? [];
    if (name === undefined) throw new BootError(`${show(text)} is no flag: write -name or -name=value`);
    return { text, name, value };
  });
}

const isChoice = ({ name }: Word): boolean => name === 'sched' || name === 'mlfqs';
const flagOf = (plugin: SchedulerPlugin, word: Word): Flag | undefined =>
  plugin.flags?.find(({ name }) => name === word.name);

function named(plugins: readonly SchedulerPlugin[], name: string): SchedulerPlugin {
  const plugin = plugins.find((candidate) => namesOf(candidate).includes(name));
  if (plugin) return plugin;
  const known = plugins.flatMap(namesOf);
  throw new BootError(
    `unknown scheduler ${show(name)}. Did you mean "${closest(name, known)}"? This kernel has ${known.join(', ')}`,
  );
}

function refuse(plugins: readonly SchedulerPlugin[], chosen: readonly SchedulerPlugin[], word: Word): never {
  const names = (list: readonly SchedulerPlugin[]): string => [...new Set(list)].map(({ name }) => name).join(', ');
  const owners = plugins.filter((plugin) => flagOf(plugin, word));
  if (owners.length > 0) throw new BootError(`-${word.name} is a flag of ${names(owners)}, not of ${names(chosen)}`);
  if (plugins.some((plugin) => namesOf(plugin).includes(word.name))) {
    throw new BootError(`unknown flag -${word.name}. Did you mean -sched=${word.name}?`);
  }
  const known = [...KERNEL_FLAGS, ...plugins.flatMap(({ flags = [] }) => flags.map(({ name }) => name))];
  throw new BootError(`unknown flag -${word.name}. Did you mean -${closest(word.name, known)}?`);
}

function valueOf(word: Word, flag: Flag): Flag['default'] {
  if (typeof flag.default === 'boolean') return switchOf(word);
  if (typeof flag.default === 'string') return textOf(word);
  const value = numberOf(word);
  if (flag.integer && !Number.isInteger(value)) throw new BootError(`-${word.name} must be an integer, got ${value}`);
  if (value < (flag.min ?? -Infinity)) throw new BootError(`-${word.name} must be at least ${flag.min}, got ${value}`);
  return value;
}

function switchOf({ name, value }: Word): true {
  if (value !== undefined) throw new BootError(`-${name} takes no value, got ${show(value)}`);
  return true;
}

function textOf({ name, value }: Word): string {
  if (!value?.trim()) throw new BootError(`-${name} needs a value: write -${name}=VALUE`);
  return value;
}

function numberOf(word: Word): number {
  const value = Number(textOf(word));
  if (!Number.isFinite(value)) throw new BootError(`-${word.name} must be a number, got ${show(word.value)}`);
  return value;
}

function seedOf(word: Word): number {
  const seed = numberOf(word);
  const fault = rangeFault(`-${word.name}`, seed, 0, 2 ** 32 - 1);
  if (fault !== undefined) throw new BootError(fault);
  return seed;
}
