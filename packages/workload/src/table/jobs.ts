import { roundTicks } from '@pintos-ts/hw-timer';
import { PRI_DEFAULT } from '@pintos-ts/kernel-core';
import type * as v from 'valibot';
import { cpuOf, firstDemand, startOf } from '../bursts.js';
import { conform } from '../check/conform.js';
import { limitFault } from '../check/cost.js';
import { MAX_TOTAL } from '../check/limits.js';
import type { Params } from '../check/params.js';
import { CELL_SHAPES } from '../check/shapes.js';
import { show, WorkloadError } from '../error.js';
import type { Block, PlannedThread, Timing } from '../plan.js';
import { timingOf, timingParams } from '../releases.js';
import type { Column, Columns } from './columns.js';
import { cellOf, faultAt, isBlank, isNoStep, NO_VALUE, numberFault, type Figures } from './figures.js';
import { MAYBE_SUMMARY, type Table } from './find-jobs.js';
import { placeOf, type Row } from './grid.js';
import { widthChecker } from './width.js';
import { PRIORITY_WORDS } from './words.js';

// Stage 4: cells to jobs.

/** Its priority is as the file has it until all rows are read. */
export type Job = { -readonly [Key in keyof PlannedThread]: PlannedThread[Key] } & { readonly block: Work };

/** Steps, and the params that follow from them. */
export interface Work extends Block {
  readonly steps: readonly { readonly kind: 'run' | 'io'; readonly amount: number }[];
  readonly params: Params;
}

/** How many different bursts are remembered, so that the jobs that have one can share its steps. */
const MOST_SHARED = 100_000;

export const ticksOf = ({ steps }: Work): number => steps.reduce((sum, { amount }) => sum + amount, 0);

export function readJobs(table: Table, columns: Columns, reader: JobReader, notes: string[]): Job[] {
  const checkWidth = widthChecker(table.heading, columns.steps);
  const jobs: Job[] = [];
  let [cpu, ticks, lastArrival] = [0, 0, 0];
  let names: Set<string> | undefined;
  // A row of totals may have no label, or one that only its figures tell from a job's name.
  const gap = columns.name ?? columns.all.find(({ cells }) => cells[0] && cells[1]);
  const isTotal = (row: Row, label = gap ? cellOf(row, gap) : 'none'): boolean =>
    jobs.length > 1 &&
    (label === '' || MAYBE_SUMMARY.test(label)) &&
    [cpu, ...(columns.name ? [cpu / jobs.length] : [])].some(
      (figure) => Math.abs(figure - reader.work(row).cpu) < 0.051,
    );
  table.each((row) => {
    checkWidth(row);
    if (isTotal(row)) return table.leftOut.push(row);
    const job = reader.read(row, jobs.length);
    // The names in a large table mostly count upwards, and then no set of them is needed.
    const [{ name }, last] = [job, jobs.at(-1)?.name ?? ''];
    if (name.length < last.length || (name.length === last.length && name <= last))
      names ??= new Set(jobs.map((each) => each.name));
    if (names && names.size === names.add(name).size)
      throw faultAt(row, columns.name as Column, `duplicate name ${show(name)}: expected each name once`);
    cpu += job.block.cpu;
    ticks += ticksOf(job.block);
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
  for (const [{ header, role }, row] of reader.firstEmpty)
    notes.push(
      `empty ${show(header)} cells ${role === 'burst' || role === 'io' ? 'are no steps' : 'take the default'}, first on ${placeOf(row)}`,
    );
  return jobs;
}

/** Turns rows into jobs. It makes them directly, since a million rows would take long to check as a file's data. */
export class JobReader {
  /** The first row where each column has an empty cell. */
  readonly firstEmpty = new Map<Column, Row>();
  /** The first row with each kind of priority. */
  readonly firstPriority: { word?: Row; number?: Row } = {};
  private readonly columns: Columns;
  private readonly figures: Figures;
  private readonly shared = new Map<string, Work>();

  constructor(columns: Columns, figures: Figures) {
    this.columns = columns;
    this.figures = figures;
  }

  read(row: Row, index: number): Job {
    const { columns } = this;
    const arrival = this.has(row, columns.arrival) ? roundTicks(this.ticks(row, columns.arrival)) : 0;
    const block = this.work(row);
    const name = columns.name ? cellOf(row, columns.name) : `P${index + 1}`;
    if (name === '') throw faultAt(row, columns.name as Column, 'expected a name, got ""');
    if (name.startsWith('=') && NO_VALUE.test(name)) throw faultAt(row, columns.name as Column, numberFault(name));
    const timing = this.timing(row, arrival);
    const params = columns.tickets || columns.params.length > 0 ? this.params(row, block) : block.params;
    return {
      name,
      arrival,
      start: startOf(arrival, block),
      priority: this.has(row, columns.priority) ? this.priority(row, columns.priority) : undefined,
      nice: this.has(row, columns.nice) ? this.checked(row, columns.nice, CELL_SHAPES.nice) : undefined,
      params: timing ? { ...params, ...timingParams(arrival, timing) } : params,
      timing,
      block,
      fixesBurst: false,
    };
  }

  private has(row: Row, column: Column | undefined): column is Column {
    if (column === undefined) return false;
    if (cellOf(row, column) !== '') return true;
    if (!this.firstEmpty.has(column)) this.firstEmpty.set(column, row);
    return false;
  }

  private checked(
    row: Row,
    column: Column,
    shape: v.GenericSchema<number>,
    value = this.figures.number(row, column),
  ): number {
    try {
      return conform(shape, value, []);
    } catch (error) {
      throw faultAt(row, column, (error as WorkloadError).problem);
    }
  }

  private ticks(row: Row, column: Column, shape: v.GenericSchema<number> = CELL_SHAPES.ticks): number {
    const value = this.figures.ticks(row, column);
    return value >= 1e-9 && value <= MAX_TOTAL ? value : this.checked(row, column, shape, value);
  }

  private priority(row: Row, column: Column): number {
    const cell = cellOf(row, column);
    const number = this.figures.plain(cell);
    const level = number === undefined ? PRIORITY_WORDS.findIndex((words) => words.test(cell)) : -1;
    if (level < 0 && !Number.isFinite(number))
      throw faultAt(
        row,
        column,
        number === undefined && /\d/.test(cell)
          ? numberFault(cell)
          : `expected a number, or high, medium or low; got ${show(cell)}`,
      );
    this.firstPriority[number === undefined ? 'word' : 'number'] ??= row;
    return number ?? PRI_DEFAULT + 10 * (level - 2);
  }

  private timing(row: Row, arrival: number): Timing | undefined {
    const { period, deadline, absolute } = this.columns;
    const every = period && !isBlank(cellOf(row, period)) ? this.ticks(row, period, CELL_SHAPES.period) : undefined;
    if (!deadline || isBlank(cellOf(row, deadline))) return timingOf(every);
    const within =
      this.ticks(row, deadline) - (absolute === 'all' || (absolute === 'aperiodic' && !every) ? arrival : 0);
    if (within < 0) throw faultAt(row, deadline, `expected a deadline that is no earlier than the arrival, ${arrival}`);
    return timingOf(every, within);
  }

  work(row: Row): Work {
    const { steps } = this.columns;
    const key =
      steps.length === 1 ? cellOf(row, steps[0] as Column) : steps.map((column) => cellOf(row, column)).join('\0');
    const known = this.shared.get(key);
    if (known) return known;
    const work = this.newWork(row);
    if (this.shared.size < MOST_SHARED) this.shared.set(key, work);
    return work;
  }

  private newWork(row: Row): Work {
    const columns = this.columns.steps;
    const filled = columns.filter((column) => !isNoStep(cellOf(row, column)));
    // A job needs a burst, so this throws.
    if (!filled.some(({ role }) => role === 'burst'))
      this.ticks(row, columns.find(({ role }) => role === 'burst') as Column);
    const gap = columns.find((column, index) => index < filled.length && column !== filled[index]);
    if (gap && !this.firstEmpty.has(gap)) this.firstEmpty.set(gap, row);
    const steps = filled
      .map((column) => ({
        kind: column.role === 'io' ? ('io' as const) : ('run' as const),
        amount: this.ticks(row, column),
      }))
      .filter(({ kind, amount }) => kind === 'run' || amount > 0)
      // A filtered array keeps room to grow, which a million of them cannot afford.
      .slice();
    const cpu = steps.reduce((sum, step) => roundTicks(sum + cpuOf(step)), 0);
    const hasIo = steps.some(({ kind }) => kind === 'io');
    return { steps, cpu, hasIo, params: { burst: firstDemand({ steps, cpu, hasIo }) } };
  }

  private params(row: Row, work: Work): Params {
    const { tickets, queue, params } = this.columns;
    const entries = Object.entries(work.params);
    if (this.has(row, tickets)) entries.push(['tickets', this.checked(row, tickets, CELL_SHAPES.tickets)]);
    for (const column of params) {
      const cell = cellOf(row, column);
      if (cell !== '')
        entries.push([
          column.header,
          this.figures.plain(cell) ?? (/^(true|TRUE|false|FALSE)$/.test(cell) ? /^t/i.test(cell) : cell),
        ]);
    }
    // "Q1" is queue 1.
    const level = queue && /^(?:q(?:ueue)? ?)?(\d+)$/i.exec(cellOf(row, queue))?.[1];
    if (level) entries.push(['queue', Number(level)]);
    return Object.fromEntries(entries);
  }
}
