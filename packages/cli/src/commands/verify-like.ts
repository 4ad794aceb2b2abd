import { defineKernel, type SchedulerPlugin } from '@pintos-ts/kernel-core';
import { declares } from '../loading/declares.js';
import { choosesScheduler, createContext, type Context } from '../running/context.js';
import { isFile } from '../system/files.js';
import { UsageError } from '../system/usage-error.js';

/** A scheduler, and what it takes to boot it again. */
export interface Contender {
  readonly plugin: SchedulerPlugin;
  readonly flags: readonly string[];
  readonly modules: Context['modules'];
  readonly title: string;
}

type Found = Omit<Contender, 'flags'>;

/** The two sides of `--like`. A scheduler's flag goes to each that has it. */
export async function contenders(
  context: Context,
  plugin: SchedulerPlugin,
  like: string,
): Promise<[Contender, Contender]> {
  const one: Found = { plugin, modules: context.modules, title: plugin.name };
  const other = await otherSide(context, plugin, like);
  function dealt(side: Found, rival: Found): Contender {
    const words = context.flags.filter(
      (word) => !choosesScheduler(word) && (declares(side.plugin, word) || !declares(rival.plugin, word)),
    );
    const [flags = []] = defineKernel({ schedulers: [side.plugin] }).dealFlags(words, [side.plugin.name]);
    return { ...side, flags: [`-sched=${side.plugin.name}`, ...flags.filter((word) => !choosesScheduler(word))] };
  }
  return [dealt(one, other), dealt(other, one)];
}

/** A solution and the one that it is held against often share a name, so the other may be a file, or the bundled one. */
async function otherSide(context: Context, plugin: SchedulerPlugin, like: string): Promise<Found> {
  if (isFile(like) || /[\\/]|\.[cm]?[jt]s$/.test(like)) {
    const { modules } = await createContext([], { plugin: [like] });
    const plugins = modules.flatMap((module) => module.plugins);
    const chosen = plugins.length === 1 ? plugins[0] : plugins.find(({ name }) => name === plugin.name);
    if (!chosen) throw new UsageError(`${like} has several schedulers, and none is named "${plugin.name}"`);
    return { plugin: chosen, modules, title: like };
  }
  const named = context.build.schedulerFor([`-sched=${like}`]);
  if (named !== plugin) return { plugin: named, modules: context.modules, title: named.name };
  const { build } = await createContext([], {});
  const bundled = build.schedulers.find(({ name }) => name === plugin.name);
  if (!bundled || !context.modules.some(({ plugins }) => plugins.includes(plugin))) {
    throw new UsageError(`--like ${like} is ${plugin.name} itself. Name another scheduler, or a plugin's file`);
  }
  return { plugin: bundled, modules: [], title: `the bundled ${bundled.name}` };
}
