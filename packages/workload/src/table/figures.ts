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
export const faultAt = (row: Row, { header }: Pick<Column, 'header'>, problem: string): WorkloadError =>
  new WorkloadError(`${placeOf(row)}, column ${show(header)}`, problem);

function figureOf(cell: string): { digits: string; unit?: Unit } | undefined {
  if (NUMBER.test(cell)) return { digits: cell };
  const [, spaced = '', word = ''] = /^(\P{L}{1,40})(\p{L}+)\.?$/u.exec(cell) ?? [];
  const [digits, unit] = [spaced.trim().replace(/(?<=\d)\s(?=\d{3}(?!\d))/g, ''), word && unitNamed(word)];
  return unit && NUMBER.test(digits) ? { digits, unit } : undefined;
}

export const isFigure = (cell: string): boolean => figureOf(cell) !== undefined || NO_VALUE.test(cell);
/** People put a dash where a job has no such thing. */
export const isBlank = (cell: string): boolean => cell === '' || /^[-\u2013\u2014]+$/.test(cell);
export const isNoStep = (cell: string): boolean => isBlank(cell) || /^(n\/?a|none|nil)$/i.test(cell);

/** What a whole column of times holds. */
export class Contents {
  hasFigures = false;
  hasText = false;
  readonly units = new Set<Unit>();
  /** The decimal marks that can be nothing else. */
  readonly marks = new Set<string>();
  firstComma: string | undefined;

  add(cell: string): this {
    if (/^\d+$/.test(cell) || NO_VALUE.test(cell)) this.hasFigures = true;
    else if (!isBlank(cell)) {
      const { digits = '', unit } = figureOf(cell) ?? {};
      const mark = /[.,]/.exec(digits)?.[0];
      this[digits ? 'hasFigures' : 'hasText'] = true;
      if (unit) this.units.add(unit);
      if (mark && !TWO_FACED.test(digits)) this.marks.add(mark);
      if (mark === ',') this.firstComma ??= digits;
    }
    return this;
  }
}

export type TimeColumn = Pick<Column, 'index' | 'header' | 'unit' | 'contents'>;

/** Reads one table's numbers. Its times tell the decimal mark, or else its delimiter does, and the length of a tick. */
export class Figures {
  /** The smallest first, which is one tick. */
  readonly units: readonly Unit[];
  private readonly mark: string | undefined;

  constructor(times: readonly TimeColumn[], usualMark: ',' | '.') {
    const units = new Set(times.flatMap(({ unit, contents }) => [...(unit ? [unit] : []), ...contents.units]));
    const [mark = usualMark, another] = new Set(times.flatMap(({ contents }) => [...contents.marks]));
    this.units = [...units].sort((a, b) => a.size - b.size);
    this.mark = another ? undefined : mark;
    if (units.size > 1 && this.units.some(({ size }) => Number.isNaN(size)))
      throw new WorkloadError('', 'the table has ticks beside different units; expected one or the other');
  }

  /** Nothing if the cell is no number, or could be either of two. */
  plain(cell: string): number | undefined {
    if (/^\d+$/.test(cell)) return Number(cell);
    if (!NUMBER.test(cell) || (TWO_FACED.test(cell) && !cell.includes(this.mark ?? '\0'))) return undefined;
    return Number(cell.replace(',', '.').replaceAll('\u2212', '-'));
  }

  number(row: Row, column: TimeColumn, cell = cellOf(row, column)): number {
    const value = this.plain(cell);
    if (value === undefined) throw faultAt(row, column, numberFault(cell));
    return value;
  }

  ticks(row: Row, column: TimeColumn): number {
    const [tick, larger] = this.units;
    if (!tick) return this.number(row, column);
    const { digits, unit = column.unit } = figureOf(cellOf(row, column)) ?? {};
    const value = this.number(row, column, digits);
    if (!larger || value === 0) return value;
    if (unit) return roundTicks(value * (unit.size / tick.size));
    throw faultAt(
      row,
      column,
      `${digits} has no unit, and the table has different units; expected one such as ${tick.name}`,
    );
  }
}

export function numberFault(cell: string): string {
  if (cell === '') return 'expected a number, but the cell is empty';
  if (NO_VALUE.test(cell))
    return `the formula in ${cell.slice(2, -1)} has no stored value; recalculate the sheet in a spreadsheet program, and save it`;
  if (!NUMBER.test(cell)) return `expected a number, with no thousands separator; got ${show(cell)}`;
  return `${show(cell)} is ambiguous: its mark may set off thousands or decimals; write ${cell.replace(/[.,]/, '')} or ${cell}0`;
}
