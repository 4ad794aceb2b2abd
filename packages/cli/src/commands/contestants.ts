import type { Workload } from '@pintos-ts/workload';
import { declares } from '../loading/declares.js';
import { warn } from '../output/terminal.js';
import { choosesScheduler, type Context } from '../running/context.js';
import type { Input } from '../running/workloads.js';
import { pluginNames, TEXTBOOK_PRIORITY } from './priority-notes.js';

// Which schedulers `compare` runs.

type Suits = (features: Partial<ReturnType<Workload['features']>>, cpus: number) => boolean | undefined;

const ALWAYS = ['priority', 'mlfqs', 'fifo', 'rr', 'sjf', 'srtf', 'lottery', 'stride'];

/** On any other file, each would only repeat the figures of one of those above. */
const WHEN_SUITED: readonly (readonly [names: readonly string[], suits: Suits])[] = [
  [TEXTBOOK_PRIORITY, ({ prioritiesDiffer }) => prioritiesDiffer],
  [['mlfq'], ({ hasIo }) => hasIo],
  [['hrrn'], ({ arrivalsDiffer }) => arrivalsDiffer],
  [['edf', 'rm'], ({ hasDeadlines }) => hasDeadlines],
  [['cfs'], ({ hasNice }, cpus) => hasNice || cpus > 1],
];

/** Those named, by word or by flag. */
export function namedSchedulers({ build, flags }: Context, words: readonly string[]): string[] {
  const choices = [...words.map((name) => `-sched=${name}`), ...flags.filter(choosesScheduler)];
  return [...new Set(choices.map((choice) => build.schedulerFor([choice]).name))];
}

/** The usual ones, the user's plugins, and then those that suit the input or alone have one of the flags given. */
export function defaultSchedulers(context: Context, input: Input, cpus: number): string[] {
  const { build, flags } = context;
  const usual = [...ALWAYS.map((name) => build.schedulerFor([`-sched=${name}`]).name), ...pluginNames(context)];
  const hasFlag = (name: string, flag: string): boolean =>
    build.schedulers.some((plugin) => plugin.name === name && declares(plugin, flag));
  const unclaimed = flags.filter((flag) => !usual.some((name) => hasFlag(name, flag)));
  const features = input.features?.() ?? {};
  const suited = WHEN_SUITED.flatMap(([names, suits]) =>
    names.filter((name) => suits(features, cpus) || unclaimed.some((flag) => hasFlag(name, flag))),
  );
  const plugins = [...new Set([...usual, ...suited])].flatMap((name) =>
    build.schedulers.filter((each) => each.name === name),
  );
  const unable = plugins.filter(({ multiCpu }) => cpus > 1 && multiCpu !== true);
  for (const { name } of unable) warn(`note: ${name} is left out, because it does not say multiCpu: true`);
  return plugins.filter((plugin) => !unable.includes(plugin)).map(({ name }) => name);
}
