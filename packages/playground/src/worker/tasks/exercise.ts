import { defineKernel, type KernelBuild } from '@pintos-ts/kernel-core';
import { grade, runTests, tests, type TestResult } from '@pintos-ts/pintos-tests';
import { judgeTest } from '@pintos-ts/testkit';
import type { Checked, Inspection, Job, Progress } from '../../jobs/jobs.js';
import type { WorkFile } from '../../work/work.js';
import { bundled } from '../loading/libraries.js';
import { Modules } from '../loading/modules.js';
import { loadPlugins, namesOf, renamed, type Loaded } from '../loading/plugins.js';
import { FileError, panicOf } from '../loading/problems.js';
import { flagsIn } from './flags.js';
import { momentOf, Recording } from './timeline.js';

/** The kernel that the command makes if every scheduler file is a `--plugin`: each replaces the bundled one of its name. */
export async function courseKernel(
  files: readonly WorkFile[],
  progress: Progress,
): Promise<{ build: KernelBuild; loaded: Loaded[] }> {
  const loaded = await loadPlugins(new Modules(files), files, progress);
  const ownerOf = (name: string): Loaded | undefined => loaded.find(({ plugin }) => namesOf(plugin).includes(name));
  for (const each of loaded) {
    const name = namesOf(each.plugin).find((name) => ownerOf(name) !== each);
    if (name === undefined) continue;
    throw new FileError(
      `Two schedulers are named "${name}": in ${ownerOf(name)?.file} and in ${each.file}. Rename one, or make its file a helper.`,
    );
  }
  const kept = bundled().map(
    (plugin) =>
      ownerOf(plugin.name)?.plugin ??
      renamed(plugin, plugin.name, plugin.aliases?.filter((name) => !ownerOf(name)) ?? []),
  );
  return {
    build: defineKernel({ schedulers: [...new Set([...kept, ...loaded.map(({ plugin }) => plugin)])] }),
    loaded,
  };
}

export async function check({ files, settings }: Job<'check'>, progress: Progress): Promise<Checked> {
  const { build, loaded } = await courseKernel(files, progress);
  const flags = flagsIn(settings.flags);
  const results = tests.map(({ name }) => {
    progress.doing(`running ${name}`);
    const [result] = runTests(build, { flags, patterns: [name] }) as [TestResult];
    progress.verdict({ test: name, passed: result.passed, panic: panicOf(result.run) });
    return result;
  });

  const tested = [...new Set([flags, ['-mlfqs']].map((choice) => build.schedulerFor(choice)))];
  const titles = tested.map(
    (plugin) => loaded.find((each) => each.plugin === plugin)?.file ?? `the bundled ${plugin.name} scheduler`,
  );
  const unused = loaded.filter(({ plugin }) => !tested.includes(plugin));
  return {
    percent: grade(results).percent,
    notes: [
      `Tested: ${[...new Set(titles)].join(' and ')}.`,
      ...unused.map(({ file, plugin }) => `To test ${file}, give the flag -sched=${plugin.name}.`),
    ],
  };
}

/** Runs one test again, to record it and to judge it by the rules. */
export async function inspect({ files, settings }: Job<'inspect'>, progress: Progress): Promise<Inspection> {
  const { build } = await courseKernel(files, progress);
  const flags = flagsIn(settings.flags);
  const recording = new Recording();
  const recorded: KernelBuild = { ...build, boot: (...given) => recording.watch(build.boot(...given)) };
  progress.doing(`running ${settings.test}`);
  const [{ test, passed, fault, run }] = runTests(recorded, { flags, patterns: [settings.test] }) as [TestResult];
  progress.doing(`judging ${test.name} by the rules`);
  const judgement = passed ? undefined : judgeTest(build, test, { flags });
  const breach = judgement?.breach;
  const moment = breach && momentOf(breach, build.boot(recording.kernels[0]?.flags), test.main, test.name);
  return {
    about: test.about ?? '',
    rule: breach ?? judgement?.report,
    fault,
    output: run.output,
    timeline: recording.timeline(test.name, moment),
    panic: panicOf(run),
  };
}
