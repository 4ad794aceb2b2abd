import { explore as search } from '@pintos-ts/testkit';
import type { Explored, Job, Progress } from '../../jobs/jobs.js';
import { FileError, panicOf } from '../loading/problems.js';
import { choosesScheduler } from './flags.js';
import { setUp } from './setup.js';

const MOST_SHOWN = 10;

/** Runs a program under many `-jitter` seeds, to find the races that a plain run hides. */
export async function explore(job: Job<'explore'>, progress: Progress): Promise<Explored> {
  const { name, build, hands, input } = await setUp(job, progress);
  const [hand = [], other] = hands;
  if (other) throw new FileError('The search takes one scheduler at a time. Tick only one.');

  const { runs, schedules, cutOff, repeatable, findings } = await search(
    build,
    'load' in input ? input : input.program,
    {
      flags: hand.filter((flag) => !flag.startsWith('-jitter')),
      onProgress: () => progress.doing(`searching the schedules of ${name}`),
    },
  );
  return {
    summary: [
      `${runs} runs gave ${schedules} different schedule${schedules === 1 ? '' : 's'}.`,
      findings.length === 0 ? 'None of them failed, which is no proof that none can.' : '',
      findings.length > MOST_SHOWN ? `These are the commonest of ${findings.length} failures.` : '',
      cutOff > 0 ? `${cutOff} runs were cut off.` : '',
      repeatable ? '' : 'The same seed gave two different runs, so a replay may differ.',
    ].join(' '),
    findings: findings.slice(0, MOST_SHOWN).map(({ report, flags, result }) => ({
      report,
      flags: flags.filter((flag) => !choosesScheduler(flag)),
      panic: panicOf(result),
    })),
  };
}
