import type { SchedulerPlugin } from '@pintos-ts/kernel-core';
import type { Workload } from '@pintos-ts/workload';
import { ownPlugins, type Bench } from './bench.js';
import { choosesScheduler, declares } from './flags.js';
import { TEXTBOOK_PRIORITY, workloadOf, type Input } from './simulate.js';

// Which schedulers `compare` runs.

type Suits = (features: Partial<ReturnType<Workload['features']>>, cpus: number) => boolean | undefined;

const ALWAYS = ['priority', 'mlfqs', 'fifo', 'rr', 'sjf', 'srtf', 'lottery', 'stride'];

/** On any other file, each would only repeat the figures of one of those above. `ljf`, `lrtf` and `llf` must be named. */
const WHEN_SUITED: readonly (readonly [names: readonly string[], suits: Suits])[] = [
  [TEXTBOOK_PRIORITY, ({ prioritiesDiffer }) => prioritiesDiffer],
  [['mlfq'], ({ hasIo }) => hasIo],
  [['hrrn'], ({ arrivalsDiffer }) => arrivalsDiffer],
  [['edf', 'rm'], ({ hasDeadlines }) => hasDeadlines],
  [['cfs'], ({ hasNice }, cpus) => hasNice || cpus > 1],
];

/** A file with more threads is no exam question, and is not read a second time to see what its threads say. */
const MOST_THREADS_READ = 10_000;

/** `dm` if it would differ from `rm`, and `mlq` if the jobs are in several of its queues. */
function suitedByParams(workload: Workload): string[] {
  const { threads } = workload.data();
  const timings = threads.map(({ period, deadline, params }) => ({ period, deadline, ...params }));
  const queues = new Set(threads.map(({ params }) => params?.queue));
  const isQueue = (queue: unknown): boolean => Number.isInteger(queue) && Number(queue) >= 1 && Number(queue) <= 1000;
  return [
    ...(timings.some(({ period, deadline }) => period && deadline && deadline !== period) ? ['dm'] : []),
    ...(queues.size > 1 && [...queues].every(isQueue) ? ['mlq'] : []),
  ];
}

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
  const workload = workloadOf(input);
  const features: Parameters<Suits>[0] = workload?.features() ?? {};
  const suited = WHEN_SUITED.flatMap(([names, suits]) =>
    names.filter((name) => suits(features, cpus) || unclaimed.some((flag) => hasFlag(name, flag))),
  );
  if (workload && (features.threads ?? 0) <= MOST_THREADS_READ) suited.push(...suitedByParams(workload));
  const plugins = [...new Set([...usual, ...suited])].flatMap((name) =>
    build.schedulers.filter((each) => each.name === name),
  );
  const entries = plugins.map((plugin) => ({ name: plugin.name, objection: objectionTo(plugin, plugins, bench) }));
  return {
    names: entries.filter(({ objection }) => objection === undefined).map(({ name }) => name),
    notes: entries.flatMap(({ name, objection }) =>
      objection ? `note: ${name} is left out, because ${objection}` : [],
    ),
  };
}

function objectionTo(plugin: SchedulerPlugin, all: readonly SchedulerPlugin[], bench: Bench): string | undefined {
  if ((bench.machine.cpus ?? 1) > 1 && plugin.multiCpu !== true) return 'it does not say multiCpu: true';
  // The two share a flag, but only `mlq` has a quantum of 0.
  const quanta = bench.flags.findLast((flag) => flag.startsWith('-quanta='));
  const isForMlq = quanta?.split(/[=,]/).map(Number).includes(0) && all.some(({ name }) => name === 'mlq');
  const isBundledMlfq = plugin.name === 'mlfq' && !ownPlugins(bench).includes(plugin);
  return isForMlq && isBundledMlfq ? `it cannot take ${quanta}` : undefined;
}
