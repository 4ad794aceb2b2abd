import type { ExtraTests } from '@pintos-ts/workbench/assignment';
import { openBench, type Bench, type BenchOptions } from '@pintos-ts/workbench/bench';
import type { NamedText } from '@pintos-ts/workbench/sources';
import type { UserModule } from '@pintos-ts/workbench/user-module';
import type { Job, Progress } from '../../jobs/jobs.js';
import { Modules } from '../loading/modules.js';

export function modulesOf(
  { files }: Pick<ExtraTests, 'files'>,
  chosen: readonly NamedText[],
  progress: Progress,
): UserModule[] {
  const modules = new Modules(files);
  return chosen.map((file) => modules.moduleOf(file, () => progress.doing(`loading ${file.name}`)));
}

/** The bench that the command opens if each of the scheduler files among `offered` is a `--plugin`. */
export async function benchOf(
  job: Job,
  progress: Progress,
  offered = job.files,
  options: BenchOptions = {},
): Promise<Bench> {
  const schedulers = offered.filter(({ kind }) => kind === 'scheduler');
  const flags = job.settings.flags.split(/\s+/).filter(Boolean);
  const onStaleLoad = (message: string): void => progress.warn({ message });
  const bench = await openBench({ ...options, flags, onStaleLoad, plugins: modulesOf(job, schedulers, progress) });
  for (const { message, ...place } of bench.modules.flatMap(({ warnings }) => warnings))
    progress.warn({ message, place });
  return bench;
}

/** An instructor's tests. They import each other, and never a student's file of the same name. */
export function extraTestsOf({ extraTests }: { extraTests?: ExtraTests }, progress: Progress): UserModule[] {
  if (!extraTests) return [];
  const entries = extraTests.files.filter(({ name }) => extraTests.entries.includes(name));
  return modulesOf(extraTests, entries, progress);
}
