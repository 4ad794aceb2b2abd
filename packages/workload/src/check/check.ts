import { roundTicks } from '@pintos-ts/hw-timer';
import { startOf } from '../bursts.js';
import { WorkloadError, type Path } from '../error.js';
import { numbered, type Plan, type PlannedThread } from '../plan.js';
import { jobCount, timingOf, timingParams } from '../releases.js';
import { conform, conformMapping } from './conform.js';
import { Cost } from './cost.js';
import { Horizon } from './horizon.js';
import { Names } from './names.js';
import { checkLocks, checkParams, sizeOfParams, withBurst } from './params.js';
import { FILE_SHAPE, SEMAPHORE_SHAPE, THREAD_SHAPE } from './shapes.js';
import { StepChecker } from './steps.js';

/** One item of a file's `threads`. */
interface Entry extends PlannedThread {
  readonly count: number;
  /** Of one job of one copy. */
  readonly cost: Cost;
}

/** Checks a file's data in time linear in the file, and turns it into a plan. `until` overrides the file's. */
export function check(data: unknown, until?: number): Plan {
  const file = conformMapping(FILE_SHAPE, data, []);
  if (file.threads.length === 0) throw new WorkloadError(['threads'], 'expected at least one thread');
  const semaphores = new Map(
    Object.entries(file.semaphores ?? {}).map(([name, value]) => [
      name,
      conform(SEMAPHORE_SHAPE, value, ['semaphores', name]),
    ]),
  );
  const checker = new StepChecker(semaphores);
  const written = new Cost();
  const entries = file.threads.map((item, index) => checkThread(item, ['threads', index], checker, written));
  const locks = checkLocks(file.locks ?? {}, checker.locks, written);
  const horizon = new Horizon(entries, until ?? file.until);
  const names = new Names();
  const threads = expand(entries, horizon, names);
  names.claimCreations(checker.firstCreatedAt);
  const { highest: highestCpu } = checker.affinities;
  return { semaphores, locks, until: horizon.until, threads, creations: names.creations, highestCpu };
}

function checkThread(item: unknown, path: Path, checker: StepChecker, written: Cost): Entry {
  const { priority, nice, count = 1, ...thread } = conformMapping(THREAD_SHAPE, item, path);
  const block = checker.check(thread.steps, [...path, 'steps']);
  const given = checkParams(thread.params, path);
  written.size += block.cost.size + sizeOfParams(given) + (thread.affinity?.length ?? 0);
  written.checkSize(path);

  const name = String(thread.name);
  const arrival = roundTicks(thread.arrival ?? 0);
  const start = startOf(arrival, block);
  const timing = timingOf(thread.period, thread.deadline);
  if (timing && start === undefined)
    throw new WorkloadError(
      [...path, 'steps'],
      'expected a step other than io in a thread with a period or a deadline',
    );
  const { params, fixesBurst } = withBurst(timing ? { ...given, ...timingParams(arrival, timing) } : given, block);
  const affinity = checker.affinities.note(thread.affinity, path);
  return { name, arrival, start, priority, nice, affinity, params, block, fixesBurst, timing, count, cost: block.cost };
}

/** Makes the copies that `count` asks for, once each entry is known to be within the limits. */
function expand(entries: readonly Entry[], horizon: Horizon, names: Names): PlannedThread[] {
  const threads: PlannedThread[] = [];
  const total = new Cost();
  let lastRelease = horizon.until;
  for (const [index, { count, cost, ...thread }] of entries.entries()) {
    const path = ['threads', index];
    const jobs = jobCount(horizon.until, thread.arrival, thread.timing);
    total.add(cost, count * jobs);
    total.addThreads(thread.name, count);
    // Going from one job to the next is a step too.
    total.steps += count * Math.max(0, jobs - 1);
    lastRelease = Math.max(lastRelease, thread.arrival);
    try {
      total.checkLimits(lastRelease, path);
    } catch (error) {
      throw horizon.explain(error as WorkloadError);
    }
    for (let copy = 1; copy <= count; copy++) {
      const name = numbered(thread.name, copy, count);
      names.claim(name, path);
      threads.push({ ...thread, name, start: jobs > 0 ? thread.start : undefined });
    }
    if (cost.threads > 0) names.countCreations(thread.block.steps, count * jobs);
  }
  return threads;
}
