import { limitFault } from '../check/cost.js';
import { MAX_TOTAL } from '../check/limits.js';
import { show, WorkloadError } from '../error.js';
import type { Plan } from '../plan.js';
import { Body } from './body.js';
import { assignColumns, type Columns } from './columns.js';
import { findFirstJob, findHeader, type Heading } from './heading.js';
import { cellOf, faultAt, JobReader, ticksOf, type Job } from './jobs.js';
import { refuseNonJob } from './not-jobs.js';
import { NumberReader } from './numbers.js';
import { settlePriorities, type PriorityReading } from './priorities.js';
import { findTimingColumns, settleTiming } from './timing.js';
import { UniqueNames } from './unique.js';
import { widthChecker } from './width.js';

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
  const marked = jobs.find(({ name }) => /^(#\D|\/\/)/.test(name));
  if (marked) notes.push(`${show(marked.name)} is read as a job; if its line is a comment, remove it`);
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
    refuseNonJob(row.cells[columns.name?.index ?? 0] ?? '', row, job.block.cpu, cpu, jobs.length);
    if (columns.name && !names.isNew(job.name))
      throw faultAt(row, columns.name, `duplicate name ${show(job.name)}: expected each name once`);
    cpu += job.block.cpu;
    ticks += ticksOf(job.block);
    lastArrival = Math.max(lastArrival, job.arrival);
    if (lastArrival + ticks > MAX_TOTAL) throw limitFault(`line ${row.line}`, MAX_TOTAL, 'ticks');
    jobs.push(job);
  });
  if (jobs.length === 0) throw new WorkloadError(heading.place, 'expected at least one job below the header');
  return jobs;
}
