import { defineKernel, flagsForEach, type SchedulerPlugin } from '@pintos-ts/kernel-core';
import { moduleOf, ownPlugins, type Bench } from '@pintos-ts/workbench/bench';
import { rulesFor } from '@pintos-ts/workbench/check';
import { withoutChoice } from '@pintos-ts/workbench/flags';
import { SourceError } from '@pintos-ts/workbench/user-module';
import { failureFile, verify, type Request, type Ruling as Verified } from '@pintos-ts/workbench/verify';
import { defineWorkload } from '@pintos-ts/workload';
import type { Job, Progress, Ruling } from '../../jobs/jobs.js';
import { panicOf } from '../loading/problems.js';
import { benchOf } from './bench.js';
import { tickedSchedulers } from './setup.js';
import { momentOf, Recording } from './timeline.js';

/** A workload that showed a breach may never end. */
const MOST_STEPS = 100_000;
/** How long a plugin may loop at one instant, in the search and while a failure is shrunk. */
const PATIENCE_MS = { search: 1000, shrinking: 100 };

/** Holds each of the user's schedulers to the contract, and those named as PintOS's are to their rules. */
export async function judge(job: Job<'judge'>, progress: Progress): Promise<Ruling[]> {
  const bench = await benchOf(job, progress);
  const plugins = ownPlugins(bench);
  if (plugins.length === 0) throw new SourceError('There is nothing to judge: none of your files is a scheduler.');
  const names = plugins.map(({ name }) => name);

  const rulings: Ruling[] = [];
  for (const [index, flags] of flagsForEach(bench.build, bench.flags, names).entries()) {
    const rules = rulesFor(plugins[index] as SchedulerPlugin, job.settings.handout);
    const ruling = await rulingOn({ ...bench, flags }, { rules }, progress);
    const pointer = rules || ruling.breach ? [] : ['In this page, promises are in the Simulate tab.'];
    rulings.push({ ...ruling, notes: [...ruling.notes, ...pointer] });
  }
  return rulings;
}

/** Holds each scheduler that is ticked to the promises that are. */
export async function promise(job: Job<'promise'>, progress: Progress): Promise<Ruling[]> {
  const { promises } = job.settings;
  if (promises.length === 0) throw new SourceError('Tick at least one promise.');
  const { bench, flagLists } = await tickedSchedulers(job, progress);
  const rulings: Ruling[] = [];
  for (const flags of flagLists) {
    const ruling = await rulingOn({ ...bench, flags }, { promises }, progress);
    // The form starts with one CPU, where the command would try several.
    const couldHaveMore = bench.machine.cpus === 1 && bench.build.schedulerFor(flags).multiCpu && !ruling.breach;
    rulings.push(couldHaveMore ? { ...ruling, notes: ['All ran on one CPU, as CPUs says.', ...ruling.notes] } : ruling);
  }
  return rulings;
}

/** On the scheduler that the bench's flags choose. */
async function rulingOn(bench: Bench, request: Request, progress: Progress): Promise<Ruling> {
  const { build, flags } = bench;
  const plugin = build.schedulerFor(flags);
  const module = moduleOf(bench, plugin);
  const file = module?.source ?? plugin.name;
  module?.limitLoops(PATIENCE_MS.search);
  let activity = `judging ${file}`;
  const verified = await verify(bench, plugin.name, {
    ...request,
    onShrink() {
      activity = `shrinking a workload that ${file} fails`;
      module?.limitLoops(PATIENCE_MS.shrinking);
    },
    // Only the page can stop any other hang. This tells it that each run, in the search and in the shrinking, has ended.
    watchdog: (work) => (progress.doing(activity), work(), true),
  });
  const { summary, remarks, failure } = verified;
  const ruling = { scheduler: plugin.name, file, flags: withoutChoice(flags), summary, notes: remarks };
  return failure ? { ...ruling, ...replay(plugin, flags, failure, verified) } : ruling;
}

function replay(
  plugin: SchedulerPlugin,
  flags: readonly string[],
  { workload, cpus, frequency }: NonNullable<Verified['failure']>,
  { breach, report }: Verified,
): Pick<Ruling, 'breach' | 'panic' | 'cpus' | 'frequency'> {
  const recording = new Recording();
  const build = defineKernel({ schedulers: [plugin], cpus, frequency, callSites: 0 });
  const { program } = defineWorkload(workload);
  const kernel = recording.watch(build.boot(flags));
  kernel.start(program);
  const panic = panicOf(kernel.step(MOST_STEPS));
  const timeline = recording.timeline('The shrunk workload', breach && momentOf(breach, build.boot(flags), program));
  return { breach: { rule: breach ?? report, workload: failureFile(workload), timeline }, panic, cpus, frequency };
}
