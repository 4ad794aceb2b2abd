import { roundTicks } from '@pintos-ts/hw-timer';
import { PRI_DEFAULT, PRI_MAX, PRI_MIN } from '@pintos-ts/kernel-core';
import { cpuOf, firstDemand, startOf } from '../bursts.js';
import { conform } from '../check/conform.js';
import { limitFault } from '../check/cost.js';
import { MAX_TOTAL } from '../check/limits.js';
import type { Params } from '../check/params.js';
import { CELL_SHAPES } from '../check/shapes.js';
import type { WorkloadData } from '../data.js';
import { show, WorkloadError } from '../error.js';
import type { Block, Plan, PlannedThread, Timing } from '../plan.js';
import { timingOf, timingParams } from '../releases.js';
import type { Workload } from '../workload.js';
import type { Column, Columns } from './columns.js';
import { cellOf, isBlank, isNoStep, NO_VALUE, numberFault, refuseCell, type Figures } from './figures.js';
import { MAYBE_SUMMARY, widthChecker, type Table } from './find-jobs.js';
import { placeOf, type Row } from './grid.js';
import { PRIORITY_WORDS } from './words.js';

// Stage 4: cells to jobs. They are made directly, since a million rows would take long to check as a file's data.

/** Its priority is as the file has it until all rows are read. */
export type Job = { -readonly [Key in keyof PlannedThread]: PlannedThread[Key] } & { readonly block: Work };
type Priorities = Pick<Workload, 'priorityOrder' | 'priorityColumn'>;
type TimedStep = { readonly kind: 'run' | 'io'; readonly amount: number };
/** Steps, and the params that follow from them. */
type Work = Omit<Block, 'steps'> & { readonly steps: readonly TimedStep[]; readonly params: Params };

/** How many different bursts are remembered, so that the jobs that have one can share its steps. */
const MOST_SHARED = 100_000;

export const ticksOf = ({ steps }: Work): number => steps.reduce((sum, { amount }) => sum + amount, 0);

export function readJobs(table: Table, columns: Columns, figures: Figures, notes: string[]): Job[] {
  const stepIndices = columns.steps.map(({ index }) => index);
  const checkWidth = widthChecker(table.heading, stepIndices);
  const [jobs, known, names] = [[] as Job[], new Map<string, Work>(), new Set<string>()];
  let [cpu, ticks, lastArrival] = [0, 0, 0];
  const label = columns.name ?? columns.all.find(({ cells }) => cells[0] && cells[1]);
  table.each((row) => {
    checkWidth(row);
    let key = '';
    for (const index of stepIndices) key = key ? `${key}\0${row.cells[index]}` : row.cells[index] || '-';
    const work = known.get(key) ?? workIn(row, columns, figures);
    if (known.size < MOST_SHARED) known.set(key, work);
    // A row of totals may have no label, or one that only its figures tell from a job's name.
    const isSum = Math.abs(cpu - work.cpu) < 0.051 || (columns.name && Math.abs(cpu / jobs.length - work.cpu) < 0.051);
    const isTotal = isSum && jobs.length > 1 && label && MAYBE_SUMMARY.test(cellOf(row, label) || 'total');
    if (isTotal && !label.cells.slice(jobs.length + 1).some(Boolean)) return table.leftOut.push(row);
    const job = jobIn(row, jobs.length, work, columns, figures);
    // The names in a large table mostly count upwards, and then no set of them is needed.
    const last = jobs.at(-1)?.name ?? '';
    const isNext = names.size === 0 && (job.name.length - last.length || Number(job.name > last)) > 0;
    if (!isNext && names.size === 0) for (const { name } of jobs) names.add(name);
    if (!isNext && names.size === names.add(job.name).size)
      refuseCell(row, columns.name as Column, `duplicate name ${show(job.name)}: expected each name once`);
    cpu += work.cpu;
    ticks += ticksOf(work);
    lastArrival = Math.max(lastArrival, job.arrival);
    if (lastArrival + ticks > MAX_TOTAL) throw limitFault(placeOf(row), MAX_TOTAL, 'ticks');
    return jobs.push(job);
  });
  const last = jobs.at(-1);
  if (!last) throw new WorkloadError(table.heading.place, 'expected at least one job below the header');
  if (jobs.length > 2 && Math.abs(cpu - 2 * last.block.cpu) < 1e-6 && !(columns.name && /\d$|^.$/.test(last.name)))
    notes.push('the last row is read as a job, though its burst is the sum of the others; if it is a total, remove it');
  const marked = jobs.find(({ name }) => /^(#\D|\/\/)/.test(name));
  if (marked) notes.push(`${show(marked.name)} is read as a job; if its line is a comment, remove it`);
  for (const { header, role, firstEmpty } of columns.all) {
    const reading = role === 'burst' || role === 'io' ? 'are no steps' : 'take the default';
    if (firstEmpty) notes.push(`empty ${show(header)} cells ${reading}, first on ${placeOf(firstEmpty)}`);
  }
  return jobs;
}

function jobIn(row: Row, index: number, block: Work, columns: Columns, figures: Figures): Job {
  const arrival = has(row, columns.arrival) ? roundTicks(ticksIn(row, columns.arrival, figures)) : 0;
  const name = columns.name ? cellOf(row, columns.name) : `P${index + 1}`;
  if (name === '' || NO_VALUE.test(name))
    refuseCell(row, columns.name as Column, name ? numberFault(name) : 'expected a name, got ""');
  const priority = has(row, columns.priority) ? priorityIn(row, columns.priority, figures) : undefined;
  const nice = has(row, columns.nice) ? checked(row, columns.nice, figures.number(row, columns.nice)) : undefined;
  const timing = timingIn(row, arrival, columns, figures);
  const own = columns.tickets || columns.params.length > 0 ? paramsIn(row, block, columns, figures) : block.params;
  const params = timing ? { ...own, ...timingParams(arrival, timing) } : own;
  return { name, arrival, start: startOf(arrival, block), priority, nice, params, timing, block, fixesBurst: false };
}

function has(row: Row, column: Column | undefined): column is Column {
  if (column && cellOf(row, column) === '') column.firstEmpty ??= row;
  return column !== undefined && cellOf(row, column) !== '';
}

/** Holds a value to what a workload file may have in its place. */
function checked(row: Row, column: Column, value: number): number {
  try {
    return conform(CELL_SHAPES[column.role as keyof typeof CELL_SHAPES] ?? CELL_SHAPES.ticks, value, []);
  } catch (error) {
    refuseCell(row, column, (error as WorkloadError).problem);
  }
}

function ticksIn(row: Row, column: Column, figures: Figures): number {
  const value = figures.ticks(row, column);
  return value >= 1e-9 && value <= MAX_TOTAL ? value : checked(row, column, value);
}

function timingIn(row: Row, arrival: number, columns: Columns, figures: Figures): Timing | undefined {
  const { period, deadline, absolute } = columns;
  const every = period && !isBlank(cellOf(row, period)) ? ticksIn(row, period, figures) : undefined;
  if (!deadline || isBlank(cellOf(row, deadline))) return timingOf(every);
  const origin = absolute === 'all' || (absolute === 'aperiodic' && !every) ? arrival : 0;
  const within = ticksIn(row, deadline, figures) - origin;
  if (within < 0) refuseCell(row, deadline, `expected a deadline that is no earlier than the arrival, ${arrival}`);
  return timingOf(every, within);
}

function workIn(row: Row, { steps: columns }: Columns, figures: Figures): Work {
  const given = columns.filter((column) => !isNoStep(cellOf(row, column)));
  // A job needs a burst, so one that has none is refused at the first burst column.
  const filled = given.some(({ role }) => role === 'burst') ? given : columns.filter(({ role }) => role === 'burst');
  const gap = columns.find((column, index) => index < filled.length && column !== filled[index]);
  if (gap) gap.firstEmpty ??= row;
  const steps = filled
    .map((column): TimedStep => ({ kind: column.role === 'io' ? 'io' : 'run', amount: ticksIn(row, column, figures) }))
    .filter(({ kind, amount }) => kind === 'run' || amount > 0)
    // A filtered array keeps room to grow, which a million of them cannot afford.
    .slice();
  const cpu = steps.reduce((sum, step) => roundTicks(sum + cpuOf(step)), 0);
  const hasIo = steps.some(({ kind }) => kind === 'io');
  return { steps, cpu, hasIo, params: { burst: firstDemand({ steps, cpu, hasIo }) } };
}

function paramsIn(row: Row, work: Work, { tickets, queue, params }: Columns, figures: Figures): Params {
  const entries = Object.entries(work.params);
  if (has(row, tickets)) entries.push(['tickets', checked(row, tickets, figures.number(row, tickets))]);
  for (const column of params) {
    const cell = cellOf(row, column);
    const word = /^(true|TRUE|false|FALSE)$/.test(cell) ? /^t/i.test(cell) : cell;
    if (cell !== '') entries.push([column.header, figures.plain(cell) ?? word]);
  }
  // "Q1" is queue 1.
  const level = queue && /^(?:q(?:ueue)? ?)?(\d+)$/i.exec(cellOf(row, queue))?.[1];
  if (level) entries.push(['queue', Number(level)]);
  return Object.fromEntries(entries);
}

const LEVELS = PRI_MAX - PRI_MIN + 1;
const RANGE = `${PRI_MIN} to ${PRI_MAX}`;
const SAYS_LOWER_FIRST = /\b([01]|lower|smaller)\b[^,;\d]*\bhigh/i;
const levelOf = (word: string): number => PRIORITY_WORDS.findIndex((words) => words.test(word));

/** A number as the file has it, or a word's priority. */
function priorityIn(row: Row, column: Column, figures: Figures): number {
  const cell = cellOf(row, column);
  const number = figures.plain(cell);
  const expected = 'expected a number, or high, medium or low';
  if (number === undefined ? levelOf(cell) < 0 : !Number.isFinite(number))
    refuseCell(row, column, /^\W*\d[\d.,]*$|^=/.test(cell) ? numberFault(cell) : `${expected}; got ${show(cell)}`);
  if ((column.isInWords ??= number === undefined) !== (number === undefined))
    refuseCell(row, column, `expected all words or all numbers, but ${show(cell)} is not like those above it`);
  return number ?? PRI_DEFAULT + 10 * (levelOf(cell) - 2);
}

/** Turns the priorities that the file has into the kernel's. */
export function settlePriorities(jobs: Job[], column: Column, lowerIsHigher: boolean, notes: string[]): Priorities {
  if (column.isInWords) {
    const flag = lowerIsHigher ? '; --lower-is-higher does not change them' : '';
    notes.push(`priorities are words: high is read as 41, medium or normal as 31, and low as 21${flag}`);
    return { priorityOrder: undefined, priorityColumn: 'exact' };
  }
  if (!lowerIsHigher && SAYS_LOWER_FIRST.test(column.header))
    notes.push(`${show(column.header)} suggests that lower numbers run first; if so, give --lower-is-higher`);
  const priorityOrder = lowerIsHigher ? 'lower-first' : 'higher-first';
  if (jobs.every(({ priority: p = PRI_DEFAULT }) => Number.isInteger(p) && p >= PRI_MIN && p <= PRI_MAX)) {
    if (lowerIsHigher) for (const job of jobs) if (job.priority !== undefined) job.priority = PRI_MAX - job.priority;
    return { priorityOrder, priorityColumn: 'exact' };
  }
  const problem = `expected a priority: the default has no place among numbers outside ${RANGE}`;
  if (column.firstEmpty) refuseCell(column.firstEmpty, column, problem);
  return { priorityOrder, priorityColumn: rank(jobs, lowerIsHigher, notes) ? 'tied' : 'exact' };
}

/** Puts any numbers in the kernel's range, in the same order. Returns whether there were too many to keep apart. */
function rank(jobs: readonly Job[], lowerIsHigher: boolean, notes: string[]): boolean {
  const values = Float64Array.from(new Set(jobs.map(({ priority }) => priority as number))).sort();
  const [count, least, most] = [values.length, values[0], values.at(-1)];
  const ranks = new Map(Array.from(values, (value, index) => [value, lowerIsHigher ? count - 1 - index : index]));
  const areTooMany = count > LEVELS;
  const lowest = areTooMany ? PRI_MIN : Math.max(PRI_MIN, PRI_DEFAULT - (count >> 1));
  for (const job of jobs) {
    const priorityRank = ranks.get(job.priority as number) as number;
    job.priority = lowest + (areTooMany ? Math.floor((priorityRank * LEVELS) / count) : priorityRank);
    // With the new key last, V8 takes over twice the memory for each copy.
    if (areTooMany) job.params = { priorityRank, ...job.params };
  }
  const exact = areTooMany ? `; the param priorityRank has the exact order of all ${count}` : '';
  const renumbered = `from ${lowest} to ${lowest + Math.min(count, LEVELS) - 1}, keeping their order${exact}`;
  notes.push(`priorities must be whole, from ${RANGE}, so those from ${least} to ${most} are renumbered ${renumbered}`);
  return areTooMany;
}

/** A table's plan as a workload file would have it. */
export function dataOfJobs({ threads, until }: Plan): WorkloadData {
  return {
    ...(threads.some(({ timing }) => Number.isFinite(timing?.period)) && { until }),
    threads: threads.map(({ name, arrival, priority, nice, params, block, timing }) => {
      const implied = { burst: 0, ...(timing && timingParams(arrival, timing)) };
      const given = Object.entries(params ?? {}).filter(([key]) => !Object.hasOwn(implied, key));
      return {
        name,
        arrival,
        ...(priority !== undefined && { priority }),
        ...(nice !== undefined && { nice }),
        ...(timing && timing.period < Infinity && { period: timing.period }),
        ...(timing && { deadline: timing.deadline }),
        ...(given.length > 0 && { params: Object.fromEntries(given) }),
        steps: (block as Work).steps.map(({ kind, amount }) => (kind === 'io' ? { io: amount } : { run: amount })),
      };
    }),
  };
}
