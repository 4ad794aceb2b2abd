import { roundTicks } from '@pintos-ts/hw-timer';
import { show, WorkloadError } from '../error.js';
import type { Column } from './columns.js';
import { placeOf, type Row } from './grid.js';
import { unitNamed, type Unit } from './meaning.js';

// What one cell says: a number, and perhaps its unit.

const NUMBER = /^[+\u2212-]?(\d+([.,]\d*)?|[.,]\d+)(e[+\u2212-]?\d+)?$/i;
/** 1,234 or 1.234: a decimal in one country, and over a thousand in the next. */
const TWO_FACED = /^[+\u2212-]?[1-9]\d{0,2}[.,]\d{3}$/;
/** How the command writes a spreadsheet's formula that was never worked out. */
export const NO_VALUE = /^=\(cell \w+\)$/;

export const cellOf = (row: Row, { index }: Pick<Column, 'index'>): string => row.cells[index] ?? '';
export function refuseCell(row: Row, { header }: Pick<Column, 'header'>, problem: string): never {
  throw new WorkloadError(`${placeOf(row)}, column ${show(header)}`, problem);
}

function figureOf(cell: string): { digits: string; unit?: Unit } | undefined {
  if (NUMBER.test(cell)) return { digits: cell };
  const [, spaced = '', word = ''] = /^(\P{L}{1,40})(?:time )?(\p{L}+)\.?$/u.exec(cell) ?? [];
  const digits = spaced.trim().replace(/(?<=\d)\s(?=\d{3}(?!\d))/g, '');
  const unit = word ? unitNamed(word) : undefined;
  return (unit ?? /^(units?|ut)$/i.test(word)) && NUMBER.test(digits) ? { digits, unit } : undefined;
}

export const isFigure = (cell: string): boolean => figureOf(cell) !== undefined || NO_VALUE.test(cell);
/** People put a dash where a job has no such thing. */
export const isBlank = (cell: string): boolean => cell === '' || /^[-\u2013\u2014]+$/.test(cell);
export const isNoStep = (cell: string): boolean => isBlank(cell) || /^(n\/?a|none|nil)$/i.test(cell);

export type TimeColumn = Pick<Column, 'index' | 'header' | 'unit'>;

/** Reads one table's numbers. Its times tell the decimal mark, or else its delimiter does, and the length of a tick. */
export class Figures {
  /** The smallest first, which is one tick. */
  readonly units: Unit[] = [];
  /** The first number with a decimal comma. */
  comma: string | undefined;
  /** The decimal marks that can be nothing else. */
  private readonly marks = new Set<string>();
  /** What the mark is if no number tells. */
  usualMark = '.';

  /** Every time must be seen before any is read. */
  see(cell: string, column: TimeColumn): void {
    const { digits = '', unit } = (/^\d*$/.test(cell) ? undefined : figureOf(cell)) ?? {};
    const mark = /[.,]/.exec(digits)?.[0];
    if (mark && !TWO_FACED.test(digits)) this.marks.add(mark);
    if (mark === ',') this.comma ??= digits;
    for (const each of [column.unit, unit]) if (each && !this.units.includes(each)) this.units.push(each);
    if (this.units.length > 1 && this.units.sort((a, b) => a.size - b.size).some(({ name }) => name === 'tick'))
      throw new WorkloadError('', 'the table has ticks beside different units; expected one or the other');
  }

  /** Nothing if the cell is no number, or could be either of two. */
  plain(cell: string): number | undefined {
    if (/^\d+$/.test(cell)) return Number(cell);
    const [mark = this.usualMark, another] = this.marks;
    if (!NUMBER.test(cell) || (TWO_FACED.test(cell) && (another || !cell.includes(mark)))) return undefined;
    return Number(cell.replace(',', '.').replaceAll('\u2212', '-'));
  }

  number(row: Row, column: TimeColumn, cell = cellOf(row, column)): number {
    return this.plain(cell) ?? refuseCell(row, column, numberFault(cell));
  }

  ticks(row: Row, column: TimeColumn): number {
    const [cell, tick] = [cellOf(row, column), this.units[0]];
    if (!tick && /^\d+$/.test(cell)) return Number(cell);
    const { digits, unit = column.unit } = figureOf(cell) ?? {};
    const value = this.number(row, column, digits);
    if (!tick || this.units.length === 1 || value === 0) return value;
    if (unit) return roundTicks(value * (unit.size / tick.size));
    refuseCell(row, column, `${digits} has no unit, and the table has several; expected one such as ${tick.name}`);
  }
}

export function numberFault(cell: string): string {
  if (cell === '') return 'expected a number, but the cell is empty';
  if (NO_VALUE.test(cell)) return `the formula in ${cell.slice(2, -1)} has no stored value; recalculate, and save`;
  if (!NUMBER.test(cell)) return `expected a number, with no thousands separator; got ${show(cell)}`;
  return `${show(cell)} is ambiguous: its mark may set off thousands or decimals; write ${cell.replace(/[.,]/, '')} or ${cell}0`;
}
