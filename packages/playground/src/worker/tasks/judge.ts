import { defineKernel, type SchedulerPlugin } from '@pintos-ts/kernel-core';
import { verify, type RuleBreach, type RuleSetName, type RuleVerification } from '@pintos-ts/testkit';
import { defineWorkload, type WorkloadData } from '@pintos-ts/workload';
import type { Job, Progress, Ruling } from '../../jobs/jobs.js';
import { namesOf } from '../loading/plugins.js';
import { FileError, panicOf } from '../loading/problems.js';
import { courseKernel } from './exercise.js';
import { choosesScheduler, flagsIn } from './flags.js';
import { momentOf, Recording } from './timeline.js';

/** A workload that showed a breach may never end. */
const MOST_STEPS = 100_000;

/** Holds each of the user's schedulers to the contract, and those named as PintOS's are to their rules. */
export async function judge({ files, settings }: Job<'judge'>, progress: Progress): Promise<Ruling[]> {
  const { build, loaded } = await courseKernel(files, progress);
  if (loaded.length === 0) throw new FileError('There is nothing to judge: none of your files is a scheduler.');
  const hands = build.dealFlags(
    flagsIn(settings.flags),
    loaded.map(({ plugin }) => plugin.name),
  );

  return loaded.map(({ file, plugin }, index): Ruling => {
    const family = (['priority', 'mlfqs'] as const).find((name) => namesOf(plugin).includes(name));
    const rules: RuleSetName | undefined = family && (settings.handout ? `${family}-handout` : family);
    const flags = hands[index] ?? [];
    // Only the page can stop a loop. This tells it that each run, in the search and in the shrinking, has ended.
    const watchdog = (work: () => void): boolean => (progress.doing(`judging ${file}`), work(), true);
    const { runs, failure, report, notes }: RuleVerification = rules
      ? verify(plugin, { flags, watchdog, rules })
      : {
          ...verify(plugin, { flags, watchdog }),
          notes: ['Only the contract was judged: the rules are for schedulers named priority or mlfqs.'],
        };

    const common = { scheduler: plugin.name, file, flags: flags.filter((flag) => !choosesScheduler(flag)), notes };
    if (!failure) {
      const kept = rules ? `the contract and the rules of ${rules}` : 'the contract';
      return { ...common, summary: `kept ${kept} in ${runs} random workloads` };
    }
    const isRule = 'statement' in failure;
    const { cpus } = failure;
    const { timeline, panic } = replay(plugin, flags, failure, isRule ? failure : undefined);
    return {
      ...common,
      cpus,
      summary: isRule ? `broke the rule "${failure.rule}"` : `broke the contract${cpus ? ` on ${cpus} CPUs` : ''}`,
      breach: { rule: isRule ? failure : report, workload: asFile(failure.workload), timeline },
      panic,
    };
  });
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

function asFile({ threads, ...rest }: WorkloadData): string {
  const lines = threads.map((thread) => `\n    ${JSON.stringify(thread)}`);
  return `${JSON.stringify({ ...rest, threads: [] }, null, 2).replace(/\[\]\n}$/, () => `[${lines.join(',')}\n  ]\n}`)}\n`;
}
