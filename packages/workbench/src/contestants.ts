import type { Workload } from '@pintos-ts/workload';
import { ownPlugins, type Bench } from './bench.js';
import { choosesScheduler, declares } from './flags.js';
import { TEXTBOOK_PRIORITY, workloadOf, type Input } from './simulate.js';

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
export function namedSchedulers({ build, flags }: Bench, words: readonly string[]): string[] {
  const choices = [...words.map((name) => `-sched=${name}`), ...flags.filter(choosesScheduler)];
  return [...new Set(choices.map((choice) => build.schedulerFor([choice]).name))];
}

/** The usual ones, the user's plugins, and then those that suit the input or alone have one of the flags given. */
export function defaultSchedulers(bench: Bench, input: Input): { names: string[]; notes: string[] } {
  const { build, flags } = bench;
  const { cpus = 1 } = bench.machine;
  const usual = [...ALWAYS.map((name) => build.schedulerFor([`-sched=${name}`])), ...ownPlugins(bench)].map(
    ({ name }) => name,
  );
  const hasFlag = (name: string, flag: string): boolean =>
    build.schedulers.some((plugin) => plugin.name === name && declares(plugin, flag));
  const unclaimed = flags.filter((flag) => !usual.some((name) => hasFlag(name, flag)));
  const features = workloadOf(input)?.features() ?? {};
  const suited = WHEN_SUITED.flatMap(([names, suits]) =>
    names.filter((name) => suits(features, cpus) || unclaimed.some((flag) => hasFlag(name, flag))),
  );
  const plugins = [...new Set([...usual, ...suited])].flatMap((name) =>
    build.schedulers.filter((each) => each.name === name),
  );
  const unable = plugins.filter(({ multiCpu }) => cpus > 1 && multiCpu !== true);
  return {
    names: plugins.filter((plugin) => !unable.includes(plugin)).map(({ name }) => name),
    notes: unable.map(({ name }) => `note: ${name} is left out, because it does not say multiCpu: true`),
  };
}
