import { roundTicks } from '@pintos-ts/hw-timer';
import { startOf } from '../bursts.js';
import { WorkloadError } from '../error.js';
import { numbered, type Plan, type PlannedThread } from '../plan.js';
import { conform, conformMapping } from './conform.js';
import { Cost } from './cost.js';
import { Names } from './names.js';
import { checkParams, sizeOfParams, withBurst } from './params.js';
import { FILE_SHAPE, SEMAPHORE_SHAPE, THREAD_SHAPE } from './shapes.js';
import { StepChecker } from './steps.js';

/** Checks a file's data in time linear in the file, and turns it into a plan. */
export function check(data: unknown): Plan {
  const file = conformMapping(FILE_SHAPE, data, []);
  if (file.threads.length === 0) throw new WorkloadError(['threads'], 'expected at least one thread');
  const semaphores = new Map(
    Object.entries(file.semaphores ?? {}).map(([name, value]) => [
      name,
      conform(SEMAPHORE_SHAPE, value, ['semaphores', name]),
    ]),
  );
  const checker = new StepChecker(semaphores);
  const threads: PlannedThread[] = [];
  const names = new Names();
  const total = new Cost();
  let lastArrival = 0;

  for (const [index, item] of file.threads.entries()) {
    const path = ['threads', index];
    const { priority, nice, count = 1, ...thread } = conformMapping(THREAD_SHAPE, item, path);
    const block = checker.check(thread.steps, [...path, 'steps']);
    const given = checkParams(thread.params, path);
    const arrival = roundTicks(thread.arrival ?? 0);
    const stem = String(thread.name);

    total.add(block.cost, count);
    total.addThreads(stem, count);
    total.size += sizeOfParams(given) + (thread.affinity?.length ?? 0);
    lastArrival = Math.max(lastArrival, arrival);
    total.checkLimits(lastArrival, path);

    const { params, fixesBurst } = withBurst(given, block);
    const affinity = checker.affinities.note(thread.affinity, path);
    const start = startOf(arrival, block);
    for (let copy = 1; copy <= count; copy++) {
      const name = numbered(stem, copy, count);
      names.claim(name, path);
      threads.push({ name, arrival, start, priority, nice, affinity, params, block, fixesBurst });
    }
    if (block.cost.threads > 0) names.countCreations(block.steps, count);
  }
  names.claimCreations(checker.firstCreatedAt);
  return { semaphores, threads, creations: names.creations, highestCpu: checker.affinities.highest };
}
