import { limitFault } from '../check/cost.js';
import { Horizon } from '../check/horizon.js';
import { MAX_TOTAL } from '../check/limits.js';
import { show } from '../error.js';
import { jobCount } from '../releases.js';
import type { Body } from './body.js';
import type { Column, TimingColumns } from './columns.js';
import { timingRoleOf } from './headers.js';
import type { Heading } from './heading.js';
import { cellOf, ticksOf, type Job } from './jobs.js';
import { isBlank, isNumber } from './numbers.js';

/** The first period column and the first deadline column that hold numbers, and nothing else. */
export function findTimingColumns({ headers }: Heading, body: Body, notes: string[]): TimingColumns {
  const candidates = headers.map((header, index) => ({ index, header })).filter(({ header }) => timingRoleOf(header));
  if (candidates.length === 0) return {};
  const [withNumbers, withText] = [new Set<Column>(), new Set<Column>()];
  body.each((row) => {
    for (const column of candidates) {
      const cell = cellOf(row, column);
      if (!isBlank(cell)) (isNumber(cell) ? withNumbers : withText).add(column);
    }
  });
  for (const { header } of withText)
    notes.push(`${show(header)} has cells that are not numbers, so no job is timed by it`);
  const numeric = candidates.filter((column) => withNumbers.has(column) && !withText.has(column));
  const period = numeric.find(({ header }) => timingRoleOf(header) === 'period');
  const deadline = numeric.find((column) => timingRoleOf(column.header) !== 'period');
  const isAbsolute = deadline && timingRoleOf(deadline.header) === 'absolute';
  if (period) notes.push(`${show(period.header)} is read as a period: a row that has one is repeated that often`);
  if (deadline) {
    const reading = isAbsolute
      ? 'an absolute deadline, counted from time 0'
      : 'a relative deadline, counted from each release; if it is counted from time 0, call it "absolute deadline"';
    notes.push(`${show(deadline.header)} is read as ${reading}`);
  }
  return { period, deadline, isAbsolute };
}

/** Returns the time before which jobs are released, and checks the limits with all of them counted. */
export function settleTiming(jobs: readonly Job[], given: number | undefined, notes: string[]): number {
  const horizon = new Horizon(jobs, given);
  const { until } = horizon;
  if (!jobs.some(({ timing }) => Number.isFinite(timing?.period))) return until;
  let [steps, ticks] = [0, until];
  for (const job of jobs) {
    const count = jobCount(until, job.arrival, job.timing);
    if (count === 0) job.start = undefined;
    steps += count * (job.block.steps.length + 1) - 1;
    ticks += count * ticksOf(job.block);
  }
  if (steps > MAX_TOTAL || ticks > MAX_TOTAL)
    throw horizon.explain(
      limitFault('', MAX_TOTAL, `${steps > MAX_TOTAL ? 'steps' : 'ticks'} once periods are multiplied out`),
    );
  if (given === undefined)
    notes.push(`jobs are released before tick ${until}, a whole cycle after the last arrival; --until changes that`);
  return until;
}
