import { roundTicks } from '@pintos-ts/hw-timer';
import { show, WorkloadError, type Path } from '../error.js';
import type { Plan, PlannedThread } from '../plan.js';
import { conform, conformMapping } from './conform.js';
import { MAX_FILE_BYTES, MAX_THREADS, MAX_TOTAL } from './limits.js';
import { FILE_SHAPE, PARAM_SHAPES, scalar, SEMAPHORE_SHAPE, THREAD_SHAPE } from './shapes.js';
import { StepChecker } from './steps.js';

type Param = [name: string, value: string | number | boolean];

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
  const names = new Set<string>();
  const totals = { threads: 0, steps: 0, ticks: 0, lastArrival: 0, size: 0 };

  for (const [index, item] of file.threads.entries()) {
    const path = ['threads', index];
    const { arrival = 0, priority, nice, count = 1, ...thread } = conformMapping(THREAD_SHAPE, item, path);
    const script = checker.check(thread.steps, [...path, 'steps']);
    const given = checkParams(thread.params ?? {}, path);
    const stem = String(thread.name);

    totals.threads += count;
    totals.steps += count * script.taken;
    totals.ticks += count * (script.cpu + script.slept);
    totals.lastArrival = Math.max(totals.lastArrival, arrival);
    totals.size += count * stem.length + script.size + given.join().length;
    checkLimits(totals, path);

    const params = { burst: script.cpu, ...Object.fromEntries(given) };
    for (let copy = 1; copy <= count; copy++) {
      const name = count > 1 ? `${stem}-${copy}` : stem;
      if (names.has(name))
        throw new WorkloadError([...path, 'name'], `duplicate name ${show(name)}: expected each name once`);
      names.add(name);
      threads.push({ name, at: roundTicks(arrival), priority, nice, params, steps: script.steps });
    }
  }
  return { semaphores, threads };
}

function checkParams(params: Record<string, unknown>, path: Path): Param[] {
  return Object.entries(params).map(([name, value]) => [
    name,
    conform<Param[1]>(PARAM_SHAPES.get(name) ?? scalar, value, [...path, 'params', name]),
  ]);
}

function checkLimits(totals: Record<'threads' | 'steps' | 'ticks' | 'lastArrival' | 'size', number>, path: Path): void {
  const refuse = (amount: number, limit: number, what: string): void => {
    if (amount <= limit) return;
    throw new WorkloadError(
      path,
      `the workload passes its limit here: expected at most ${limit.toLocaleString('en')} ${what}`,
    );
  };
  refuse(totals.threads, MAX_THREADS, 'threads');
  refuse(totals.steps, MAX_TOTAL, 'steps once loops are multiplied out');
  refuse(totals.lastArrival + totals.ticks, MAX_TOTAL, 'ticks once loops are multiplied out');
  refuse(totals.size, MAX_FILE_BYTES, 'bytes once aliases and counts are expanded');
}
