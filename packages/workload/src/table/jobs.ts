import { roundTicks } from '@pintos-ts/hw-timer';
import type * as v from 'valibot';
import { cpuOf, firstDemand, startOf } from '../bursts.js';
import { conform } from '../check/conform.js';
import { MAX_TOTAL } from '../check/limits.js';
import type { Params } from '../check/params.js';
import { CELL_SHAPES } from '../check/shapes.js';
import { show, WorkloadError } from '../error.js';
import type { Block, PlannedThread, Timing } from '../plan.js';
import { timingOf, timingParams } from '../releases.js';
import type { Column, Columns } from './columns.js';
import { isBlank, isNoStep, numberFault, type NumberReader } from './numbers.js';
import type { Row } from './rows.js';
import { priorityOfWord } from './spellings.js';

/** Its priority is as the file has it until all rows are read. */
export type Job = { -readonly [Key in keyof PlannedThread]: PlannedThread[Key] } & { readonly block: Work };

/** Steps, and the params that follow from them. */
export interface Work extends Block {
  readonly steps: readonly { readonly kind: 'run' | 'io'; readonly amount: number }[];
  readonly params: Params;
}

/** How many different bursts are remembered, so that the jobs that have one can share its steps. */
const MOST_SHARED = 100_000;

const TRUTHS = new Map([
  ['true', true],
  ['TRUE', true],
  ['false', false],
  ['FALSE', false],
]);

export const ticksOf = ({ steps }: Work): number => steps.reduce((sum, { amount }) => sum + amount, 0);
export const cellOf = (row: Row, { index }: Column): string => row.cells[index] ?? '';
export const faultAt = (row: Row, { header }: Column, problem: string): WorkloadError =>
  new WorkloadError(`line ${row.line}, column ${show(header)}`, problem);

/** Turns rows into jobs. It makes them directly, since a million rows would take long to check as a file's data. */
export class JobReader {
  /** The first row where each column has an empty cell. */
  readonly firstEmpty = new Map<Column, Row>();
  /** The first row with each kind of priority. */
  readonly firstPriority: { word?: Row; number?: Row } = {};
  private readonly columns: Columns;
  private readonly numbers: NumberReader;
  private readonly shared = new Map<string, Work>();

  constructor(columns: Columns, numbers: NumberReader) {
    this.columns = columns;
    this.numbers = numbers;
  }

  read(row: Row, index: number): Job {
    const { columns } = this;
    const arrival = this.has(row, columns.arrival) ? roundTicks(this.ticks(row, columns.arrival)) : 0;
    const block = this.work(row);
    const name = columns.name ? cellOf(row, columns.name) : `P${index + 1}`;
    if (name === '') throw faultAt(row, columns.name as Column, 'expected a name, got ""');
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

  private number(row: Row, column: Column): number {
    const cell = cellOf(row, column);
    const value = this.numbers.read(cell);
    if (value === undefined) throw faultAt(row, column, numberFault(cell));
    return value;
  }

  private checked(row: Row, column: Column, shape: v.GenericSchema<number>): number {
    const value = this.number(row, column);
    try {
      return conform(shape, value, []);
    } catch (error) {
      throw faultAt(row, column, (error as WorkloadError).problem);
    }
  }

  private ticks(row: Row, column: Column): number {
    const value = this.number(row, column);
    return value >= 1e-9 && value <= MAX_TOTAL ? value : this.checked(row, column, CELL_SHAPES.ticks);
  }

  private priority(row: Row, column: Column): number {
    const cell = cellOf(row, column);
    const number = this.numbers.read(cell);
    const value = number ?? priorityOfWord(cell);
    if (value === undefined && /\d/.test(cell)) throw faultAt(row, column, numberFault(cell));
    if (!Number.isFinite(value))
      throw faultAt(row, column, `expected a number, or high, medium or low; got ${show(cell)}`);
    this.firstPriority[number === undefined ? 'word' : 'number'] ??= row;
    return value as number;
  }

  private timing(row: Row, arrival: number): Timing | undefined {
    const { period, deadline, isAbsolute } = this.columns;
    const every = period && !isBlank(cellOf(row, period)) ? this.checked(row, period, CELL_SHAPES.period) : undefined;
    if (!deadline || isBlank(cellOf(row, deadline))) return timingOf(every);
    const within = this.ticks(row, deadline) - (isAbsolute ? arrival : 0);
    if (within < 0) throw faultAt(row, deadline, `expected a deadline that is no earlier than the arrival, ${arrival}`);
    return timingOf(every, within);
  }

  private work(row: Row): Work {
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
    if (!filled.some(({ kind }) => kind === 'run'))
      this.number(row, columns.find(({ kind }) => kind === 'run') as Column);
    const gap = columns.find((column, index) => index < filled.length && column !== filled[index]);
    if (gap && !this.firstEmpty.has(gap)) this.firstEmpty.set(gap, row);
    const steps = filled
      .map((column) => ({ kind: column.kind, amount: this.ticks(row, column) }))
      .filter(({ kind, amount }) => kind === 'run' || amount > 0)
      // A filtered array keeps room to grow, which a million of them cannot afford.
      .slice();
    const cpu = steps.reduce((sum, step) => roundTicks(sum + cpuOf(step)), 0);
    const hasIo = steps.some(({ kind }) => kind === 'io');
    return { steps, cpu, hasIo, params: { burst: firstDemand({ steps, cpu, hasIo }) } };
  }

  private params(row: Row, work: Work): Params {
    const { tickets, params } = this.columns;
    const entries = Object.entries(work.params);
    if (this.has(row, tickets)) entries.push(['tickets', this.checked(row, tickets, CELL_SHAPES.tickets)]);
    for (const column of params) {
      const cell = cellOf(row, column);
      if (cell !== '') entries.push([column.header, this.numbers.read(cell) ?? TRUTHS.get(cell) ?? cell]);
    }
    return Object.fromEntries(entries);
  }
}
