import type { Finding } from '@pintos-ts/testkit';
import { explore as search, headlineOf, MOST_SHOWN, NOT_REPEATABLE, preemptionsIn } from '@pintos-ts/workbench/explore';
import { withoutChoice } from '@pintos-ts/workbench/flags';
import { SourceError } from '@pintos-ts/workbench/user-module';
import type { Explored, Job, Progress, Schedule } from '../../jobs/jobs.js';
import { panicOf } from '../loading/problems.js';
import { setUp } from './setup.js';

/** Runs a program under many schedules, to find the races that a plain run hides. */
export async function explore(job: Job<'explore'>, progress: Progress): Promise<Explored> {
  const { settings } = job;
  const [bound, runs] = [wholeNumber('--bound', settings.bound, 0), wholeNumber('--runs', settings.runs, 1)];
  // The form may still hold the token or the seed of the last finding that was run.
  const { bench, flagLists, input } = await setUp({ ...job, settings: { ...settings, replay: '' } }, progress);
  const [given = [], other] = flagLists;
  if (other) throw new SourceError('The search takes one scheduler at a time. Tick only one.');
  const flags = given.filter((flag) => !flag.startsWith('-jitter'));

  function onProgress(_runs: number, _causes: number, preemptions?: number): void {
    progress.doing(`searching ${settings.input}${preemptions === undefined ? '' : ` at preemption ${preemptions}`}`);
  }
  const exploration = await search({ ...bench, flags }, input, { bound, runs, onProgress });
  const { summary, complete, repeatable, findings, warnings = [] } = exploration;
  for (const message of [...warnings, ...(repeatable ? [] : [NOT_REPEATABLE])]) progress.warn({ message });
  return {
    summary,
    complete: bound === undefined ? undefined : complete,
    findings: findings.slice(0, MOST_SHOWN).map((finding, index) => ({
      headline: `Finding ${index + 1}: ${headlineOf(finding, exploration.runs, repeatable)}`,
      report: finding.report,
      schedule: scheduleOf(finding),
      shortest: finding.shortest && {
        report: [`It also fails ${preemptionsIn(finding.shortest)}:`, ...finding.shortest.places.preemptions].join(
          '\n',
        ),
        schedule: scheduleOf(finding.shortest),
      },
      panic: panicOf(finding.result),
    })),
  };
}

function scheduleOf({ flags, replay = '', timeLimit }: Finding): Schedule {
  return { flags: withoutChoice(flags).join(' '), replay, timeLimit: String(timeLimit ?? '') };
}

function wholeNumber(option: string, typed: string, least: number): number | undefined {
  if (typed === '') return undefined;
  if (Number.isSafeInteger(Number(typed)) && Number(typed) >= least) return Number(typed);
  throw new SourceError(`${option} must be a whole number, ${least} or more, and is ${typed}.`);
}
