import { limitFault } from '../check/cost.js';
import { Horizon } from '../check/horizon.js';
import { MAX_TOTAL } from '../check/limits.js';
import { show, WorkloadError } from '../error.js';
import type { Plan } from '../plan.js';
import { jobCount } from '../releases.js';
import { assignColumns } from './columns.js';
import { Contents, Figures } from './figures.js';
import { findHeader, headingOfList, isJob, type Heading } from './find-header.js';
import { quantumIn, SWITCH_COST, Table, textOfRow } from './find-jobs.js';
import { gridsOf, placeOf, type List } from './grid.js';
import { JobReader, readJobs, ticksOf, type Job } from './jobs.js';
import { roleOf, unitOf } from './meaning.js';
import { settlePriorities, type PriorityReading } from './priorities.js';
import { likelyTable, offerColumns, readAs } from './report.js';

// A job table is read in four stages:
//   1. grid.ts                        text or JSON to a grid of cells
//   2. find-header.ts, find-jobs.ts   the table in the grid
//   3. columns.ts                     a meaning for each column, from words.ts
//   4. jobs.ts                        cells to jobs
// report.ts then says what each decided and left out.

interface TableOptions {
  readonly lowerIsHigher?: boolean;
  readonly columns?: readonly string[];
  readonly until?: number;
}

type Facts = PriorityReading & { readonly quantum?: number };

export function readTable(source: string | List, options: TableOptions, notes: string[]): { plan: Plan; facts: Facts } {
  const names = options.columns?.map((name) => name.trim());
  const grids = typeof source === 'string' ? gridsOf(source, !names) : [];
  let heading: Heading | undefined;
  let read: ReturnType<typeof readUnder>;
  try {
    heading = typeof source === 'string' ? findHeader(grids, names) : headingOfList(source, names);
    const got = show(grids[0]?.sample[0]?.cells.join());
    if (!heading) throw new WorkloadError('line 1', `expected a header row such as "name,arrival,burst"; got ${got}`);
    read = readUnder(heading, options, notes);
  } catch (error) {
    if (!(error instanceof WorkloadError)) throw error;
    const { headers = [], below = [], grid, replaced } = heading ?? {};
    const hasJob = !!grid && below.some((row) => isJob(row, headers, grid));
    error.foundNoTable = !hasJob && (!!names || new Set(headers.flatMap((each) => roleOf(each) ?? [])).size < 2);
    const isSure = heading && (grids.length === 0 || replaced || !(names || error.foundNoTable));
    error.message += `\n${offerColumns(isSure ? (heading as Heading) : likelyTable(grids))}`;
    throw error;
  }
  const until = settleUntil(read.jobs, options.until, notes);
  return {
    plan: { semaphores: new Map(), locks: new Map(), until, creations: new Map(), threads: read.jobs },
    facts: read.facts,
  };
}

function readUnder(
  heading: Heading,
  { lowerIsHigher = false }: TableOptions,
  notes: string[],
): { jobs: Job[]; facts: Facts } {
  const table = new Table(heading);
  const columns = assignColumns(table, notes);
  const settings = table.leftOut.flatMap((row) => {
    const [header = '', cell] = quantumIn(row) ?? [];
    return cell
      ? { row: { ...row, cells: [cell] }, index: 0, header, unit: unitOf(header), contents: new Contents().add(cell) }
      : [];
  });
  const times = [columns.arrival ?? [], columns.steps, columns.period ?? [], columns.deadline ?? [], settings].flat();
  const figures = new Figures(times, heading.grid.layout === ';' ? ',' : '.');
  const reader = new JobReader(columns, figures);
  const jobs = readJobs(table, columns, reader, notes);
  const priorities = settlePriorities(jobs, columns.priority, reader, lowerIsHigher, notes);

  const quanta = new Set(settings.map((setting) => figures.ticks(setting.row, setting)));
  const [quantum] = quanta.size === 1 && !quanta.has(0) ? quanta : [];
  const mention = table.leftOut.find((row) => /quantum|time.?slice|\bt?q ?=/i.test(textOfRow(row)));
  const column = columns.params.find(({ header }) => quantumIn({ line: 0, cells: [header, '1'] }) && !roleOf(header));
  const unused = quantum === undefined && ((mention && placeOf(mention)) ?? (column && show(column.header)));
  if (unused) notes.push(`no quantum is taken from ${unused}; give it as -quantum=N`);
  const cost = table.leftOut.find((row) => SWITCH_COST.test(textOfRow(row)));
  if (cost) notes.push(`the cost of a switch on ${placeOf(cost)} is not applied; give it with --switch-cost`);
  const comma = heading.grid.layout !== ';' && times.map(({ contents }) => contents.firstComma).find(Boolean);
  if (comma) notes.push(`${show(comma)} is read as the one number ${comma.replace(',', '.')}`);
  notes.unshift(readAs(table, columns, figures, quantum));
  return { jobs, facts: { ...priorities, ...(quantum !== undefined && { quantum }) } };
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
  if (steps > MAX_TOTAL || ticks > MAX_TOTAL)
    throw horizon.explain(
      limitFault('', MAX_TOTAL, `${steps > MAX_TOTAL ? 'steps' : 'ticks'} once periods are multiplied out`),
    );
  if (given === undefined)
    notes.push(`jobs are released before tick ${until}, a whole cycle after the last arrival; --until changes that`);
  return until;
}
