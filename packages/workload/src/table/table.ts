import { limitFault } from '../check/cost.js';
import { Horizon } from '../check/horizon.js';
import { MAX_TOTAL } from '../check/limits.js';
import { show, WorkloadError } from '../error.js';
import { jobCount } from '../releases.js';
import { createWorkload, type Workload } from '../workload.js';
import { assignColumns } from './columns.js';
import { cellOf, Figures } from './figures.js';
import { findHeader, headingOver, isJob, type Heading } from './find-header.js';
import { quantumIn, Table } from './find-jobs.js';
import { gridsOf, type Rearranged } from './grid.js';
import { refuseSplitHeader } from './header-cells.js';
import { dataOfJobs, readJobs, settlePriorities, ticksOf, type Job } from './jobs.js';
import { roleOf, unitOf } from './meaning.js';
import { likelyTable, offerColumns, reportOn } from './report.js';

// A job table is read in four stages:
//   1. grid.ts                        text or JSON to a grid of cells
//   2. find-header.ts, find-jobs.ts   the table in the grid
//   3. columns.ts                     a meaning for each column, from words.ts
//   4. jobs.ts                        cells to jobs
// report.ts then says what each decided and left out.

type Options = { readonly lowerIsHigher?: boolean; readonly columns?: readonly string[]; readonly until?: number };

export function readTable(source: string | Rearranged, options: Options, notes: string[]): Workload {
  const names = options.columns?.map((name) => name.trim());
  const grids = typeof source === 'string' ? gridsOf(source, !names) : [];
  const heading = typeof source === 'string' ? findHeader(grids, names) : headingOver(source, names);
  try {
    if (heading?.line && !names) refuseSplitHeader(heading);
    if (heading) return readUnder(heading, options, notes);
    const got = show(grids[0]?.sample[0]?.cells.join());
    throw new WorkloadError('line 1', `expected a header row such as "name,arrival,burst"; got ${got}`);
  } catch (error) {
    if (!(error instanceof WorkloadError)) throw error;
    const roles = new Set(names ? [] : heading?.headers.flatMap((header) => roleOf(header) ?? []));
    error.foundNoTable = roles.size < 2 && !heading?.below.some((row) => isJob(row, heading));
    const isMiscut = heading?.text && heading.below[0]?.cells.length !== heading.headers.length;
    const isSure = heading && (grids.length === 0 || heading.replaced || !(names || error.foundNoTable || isMiscut));
    error.message += `. ${offerColumns(isSure ? heading : likelyTable(grids))}`;
    throw error;
  }
}

function readUnder(heading: Heading, { lowerIsHigher = false, until: end }: Options, notes: string[]): Workload {
  const table = new Table(heading);
  const columns = assignColumns(table, notes);

  const figures = new Figures();
  if (heading.grid.layout === ';') figures.usualMark = ',';
  const times = [columns.arrival ?? [], columns.steps, columns.period ?? [], columns.deadline ?? []].flat();
  for (const column of times) figures.see('', column);
  if (!heading.grid.isPlain) table.each((row) => times.forEach((column) => figures.see(cellOf(row, column), column)));
  const settings = table.leftOut.flatMap((row) => {
    const [header = '', cell] = quantumIn(row) ?? [];
    return cell ? { ...row, cells: [cell], index: 0, header, unit: unitOf(header) } : [];
  });
  for (const setting of settings) figures.see(cellOf(setting, setting), setting);

  const threads = readJobs(table, columns, figures, notes);
  const priorities = columns.priority && settlePriorities(threads, columns.priority, lowerIsHigher, notes);
  const quanta = new Set(settings.map((setting) => figures.ticks(setting, setting)));
  const [quantum] = quanta.size === 1 && !quanta.has(0) ? quanta : [];
  const until = settleUntil(threads, end, notes);
  const plan = { semaphores: new Map(), locks: new Map(), creations: new Map(), until, threads };
  const report = [...reportOn(table, columns, figures, quantum), ...notes];
  const facts = { priorityOrder: undefined, ...priorities, ...(quantum && { quantum }) };
  return createWorkload(plan, dataOfJobs.bind(undefined, plan), report, facts);
}

/** Returns the time before which jobs are released, and checks the limits with all of them counted. */
function settleUntil(jobs: readonly Job[], given: number | undefined, notes: string[]): number {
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
  const what = `${steps > MAX_TOTAL ? 'steps' : 'ticks'} once periods are multiplied out`;
  if (Math.max(steps, ticks) > MAX_TOTAL) throw horizon.explain(limitFault('', MAX_TOTAL, what));
  if (given === undefined)
    notes.push(`jobs are released before tick ${until}, a whole cycle after the last arrival; --until changes that`);
  return until;
}
