import { defineKernel, type SchedulerPlugin } from '@pintos-ts/kernel-core';
import { declares } from './declares.js';

/**
 * The further schedulers that can stand beside a user's plugins, which may be older than they are. One steps aside if
 * a plugin has its name, or if it would refuse a flag that was given for a plugin.
 */
export function besidePlugins(
  further: readonly SchedulerPlugin[],
  plugins: readonly SchedulerPlugin[],
  flags: readonly string[],
): SchedulerPlugin[] {
  const taken = plugins.flatMap(({ name, aliases = [] }) => [name, ...aliases]);
  const theirs = flags.filter((flag) => plugins.some((plugin) => declares(plugin, flag)));
  const fits = (scheduler: SchedulerPlugin): boolean =>
    flags.includes(`-sched=${scheduler.name}`) ||
    accepts(
      scheduler,
      theirs.filter((flag) => declares(scheduler, flag)),
    );
  return further.filter((scheduler) => !taken.includes(scheduler.name) && fits(scheduler));
}

function accepts(scheduler: SchedulerPlugin, flags: readonly string[]): boolean {
  try {
    if (flags.length > 0) defineKernel({ schedulers: [scheduler] }).boot(flags);
    return true;
  } catch {
    return false;
  }
}
