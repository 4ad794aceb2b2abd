import { openBench, type Bench, type BenchOptions } from '@pintos-ts/workbench/bench';
import type { UserModule } from '@pintos-ts/workbench/user-module';
import type { Job, Progress } from '../../jobs/jobs.js';
import type { WorkFile } from '../../work/work.js';
import { Modules } from '../loading/modules.js';

export function modulesOf({ files }: Job, chosen: readonly WorkFile[], progress: Progress): UserModule[] {
  const modules = new Modules(files);
  return chosen.map((file) => modules.moduleOf(file, () => progress.doing(`loading ${file.name}`)));
}

/** The bench that the command opens if each of the scheduler files among `offered` is a `--plugin`. */
export function benchOf(job: Job, progress: Progress, offered = job.files, options: BenchOptions = {}): Promise<Bench> {
  const schedulers = offered.filter(({ kind }) => kind === 'scheduler');
  const flags = job.settings.flags.split(/\s+/).filter(Boolean);
  return openBench({ ...options, flags, plugins: modulesOf(job, schedulers, progress) });
}
