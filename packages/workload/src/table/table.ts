import { limitFault } from '../check/cost.js';
import { MAX_TOTAL } from '../check/limits.js';
import { show, WorkloadError } from '../error.js';
import type { Plan } from '../plan.js';
import { Body } from './body.js';
import { assignColumns, type Columns } from './columns.js';
import { findFirstJob, findHeader, type Heading } from './heading.js';
import { cellOf, faultAt, JobReader, ticksOf, type Job } from './jobs.js';
import { NumberReader } from './numbers.js';
import { settlePriorities, type PriorityReading } from './priorities.js';
import { widthOf, type Row } from './rows.js';
import { findTimingColumns, settleTiming } from './timing.js';
import { UniqueNames } from './unique.js';

interface TableOptions {
  readonly lowerIsHigher?: boolean;
  readonly columns?: readonly string[];
  readonly until?: number;
}

/** A job table: one job a row. */
export function readTable(
  text: string,
  options: TableOptions,
  notes: string[],
): { plan: Plan; priorities: PriorityReading } {
  const heading = options.columns
    ? findFirstJob(
        text,
        options.columns.map((name) => name.trim()),
      )
    : findHeader(text);
  const columnNotes: string[] = [];
  const body = new Body(text, heading);
  const columns = assignColumns(heading, findTimingColumns(heading, body, columnNotes), columnNotes);
  const times = columns.arrival ? [columns.arrival, ...columns.steps] : columns.steps;
  const numbers = new NumberReader(
    (visit) => body.each((row) => times.forEach((column) => visit(cellOf(row, column)))),
    heading.layout === ';' ? ',' : '.',
  );
  const reader = new JobReader(columns, numbers);
  const jobs = readJobs(body, heading, columns, reader);

  notes.push(...body.notes(), ...columnNotes);
  if (columns.steps.length > 1)
    notes.push(
      `each job's steps, in order: ${columns.steps.map(({ header, kind }) => `${kind} ${show(header)}`).join(', ')}`,
    );
  for (const [column, { line }] of reader.firstEmpty) {
    const role = Object.entries(columns).find(([, each]) => each === column)?.[0];
    const reading = role ? `${role} cells take the default` : `${show(column.header)} cells are no steps`;
    notes.push(`empty ${reading}, first on line ${line}`);
  }
  const priorities = settlePriorities(jobs, columns.priority, reader, options.lowerIsHigher ?? false, notes);
  const until = settleTiming(jobs, options.until, notes);
  return { plan: { semaphores: new Map(), locks: new Map(), until, creations: new Map(), threads: jobs }, priorities };
}

function readJobs(body: Body, heading: Heading, columns: Columns, reader: JobReader): Job[] {
  const checkWidth = widthChecker(heading, columns);
  const jobs: Job[] = [];
  const names = new UniqueNames(jobs);
  let [cpu, ticks, lastArrival] = [0, 0, 0];
  body.each((row) => {
    checkWidth(row);
    const job = reader.read(row, jobs.length);
    if (columns.name) {
      if (jobs.length > 1) refuseSummaryRow(job, row, cpu, jobs.length);
      if (!names.isNew(job.name))
        throw faultAt(row, columns.name, `duplicate name ${show(job.name)}: expected each name once`);
    }
    cpu += job.block.cpu;
    ticks += ticksOf(job.block);
    lastArrival = Math.max(lastArrival, job.arrival);
    if (lastArrival + ticks > MAX_TOTAL) throw limitFault(`line ${row.line}`, MAX_TOTAL, 'ticks');
    jobs.push(job);
  });
  if (jobs.length === 0) throw new WorkloadError(heading.place, 'expected at least one job below the header');
  return jobs;
}

function widthChecker({ headers, layout, place }: Heading, { steps }: Columns): (row: Row) => void {
  const most = headers.findLastIndex(Boolean) + 1;
  // Spaces cannot show which cell is missing, unless it can only be one of the last steps.
  let least = layout === 'spaces' ? most : 0;
  while (steps.length > 1 && steps.some(({ index }) => index === least - 1)) least--;
  const source = place === '--columns' ? place : 'the header';
  const comma = layout === ',' ? '. A cell with a comma in it, a decimal comma too, needs quotes' : '';
  const hint = layout === 'spaces' ? '. A cell with a space in it needs quotes' : comma;
  return (row) => {
    const used = widthOf(row);
    if (used >= least && used <= most) return;
    const problem =
      used > most
        ? `expected at most ${most} cells, as in ${source}, but got ${used}${hint}`
        : `expected ${most} cells, as in ${source}, but got ${used}; with spaces between cells, none may be left out`;
    throw new WorkloadError(`line ${row.line}`, problem);
  };
}

/** A spreadsheet's "Total" line would otherwise run as one more job. */
function refuseSummaryRow({ name, block }: Job, { line }: Row, sum: number, count: number): void {
  if (!/^(totals?|sum|average|avg|mean):?$/i.test(name)) return;
  if ([sum, sum / count].some((figure) => Math.abs(figure - block.cpu) < 0.051))
    throw new WorkloadError(`line ${line}`, `${show(name)} looks like a summary, not a job; remove or rename it`);
}
