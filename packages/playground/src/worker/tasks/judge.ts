import { defineKernel, flagsForEach, type SchedulerPlugin } from '@pintos-ts/kernel-core';
import type { RuleBreach } from '@pintos-ts/testkit';
import { moduleOf, ownPlugins } from '@pintos-ts/workbench/bench';
import { rulesFor } from '@pintos-ts/workbench/check';
import { withoutChoice } from '@pintos-ts/workbench/flags';
import { failureFile, verify } from '@pintos-ts/workbench/verify';
import { defineWorkload, type WorkloadData } from '@pintos-ts/workload';
import type { Job, Progress, Ruling } from '../../jobs/jobs.js';
import { FileError, panicOf } from '../loading/problems.js';
import { benchOf } from './bench.js';
import { momentOf, Recording } from './timeline.js';

/** A workload that showed a breach may never end. */
const MOST_STEPS = 100_000;

/** Holds each of the user's schedulers to the contract, and those named as PintOS's are to their rules. */
export async function judge(job: Job<'judge'>, progress: Progress): Promise<Ruling[]> {
  const bench = await benchOf(job, progress);
  const plugins = ownPlugins(bench);
  if (plugins.length === 0) throw new FileError('There is nothing to judge: none of your files is a scheduler.');
  const flagLists = flagsForEach(
    bench.build,
    bench.flags,
    plugins.map(({ name }) => name),
  );

  const rulings: Ruling[] = [];
  for (const [index, plugin] of plugins.entries()) {
    const [file = '', flags = []] = [moduleOf(bench, plugin)?.source, flagLists[index]];
    const { summary, remarks, failure, breach, report } = await verify({ ...bench, flags }, plugin.name, {
      rules: rulesFor(plugin, job.settings.handout),
      // Only the page can stop a loop. This tells it that each run, in the search and in the shrinking, has ended.
      watchdog: (work) => (progress.doing(`judging ${file}`), work(), true),
    });
    const shown = failure && replay(plugin, flags, failure, breach);
    rulings.push({
      ...{ scheduler: plugin.name, file, flags: withoutChoice(flags), summary, notes: remarks, cpus: failure?.cpus },
      breach: shown && { rule: breach ?? report, workload: failureFile(failure.workload), timeline: shown.timeline },
      panic: shown?.panic,
    });
  }
  return rulings;
}

function replay(
  plugin: SchedulerPlugin,
  flags: readonly string[],
  { workload, cpus }: { workload: WorkloadData; cpus?: number },
  breach: RuleBreach | undefined,
): Pick<Ruling, 'panic'> & { timeline: string } {
  const recording = new Recording();
  const build = defineKernel({ schedulers: [plugin], cpus, callSites: 0 });
  const { program } = defineWorkload(workload);
  const kernel = recording.watch(build.boot(flags));
  kernel.start(program);
  const panic = panicOf(kernel.step(MOST_STEPS));
  return {
    timeline: recording.timeline('The shrunk workload', breach && momentOf(breach, build.boot(flags), program)),
    panic,
  };
}
