import { explore as search, headlineOf, MOST_SHOWN, NOT_REPEATABLE } from '@pintos-ts/workbench/explore';
import { withoutChoice } from '@pintos-ts/workbench/flags';
import type { Explored, Job, Progress } from '../../jobs/jobs.js';
import { FileError, panicOf } from '../loading/problems.js';
import { setUp } from './setup.js';

/** Runs a program under many schedules, to find the races that a plain run hides. */
export async function explore(job: Job<'explore'>, progress: Progress): Promise<Explored> {
  const { bench, flagLists, input } = await setUp(job, progress);
  const [given = [], other] = flagLists;
  if (other) throw new FileError('The search takes one scheduler at a time. Tick only one.');

  // The form may still hold the seed of the last finding that was run.
  const flags = given.filter((flag) => !flag.startsWith('-jitter'));
  const onProgress = (): void => progress.doing(`searching the schedules of ${job.settings.input}`);
  const { summary, runs, repeatable, findings } = await search({ ...bench, flags }, input, { onProgress });
  return {
    summary: repeatable ? summary : `${summary} Warning: ${NOT_REPEATABLE}.`,
    findings: findings.slice(0, MOST_SHOWN).map((finding, index) => ({
      headline: `Finding ${index + 1}: ${headlineOf(finding, runs, repeatable)}`,
      report: finding.report,
      flags: withoutChoice(finding.flags),
      panic: panicOf(finding.result),
    })),
  };
}
