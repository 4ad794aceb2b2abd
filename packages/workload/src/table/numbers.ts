import { show } from '../error.js';

const NUMBER = /^[+\u2212-]?(\d+([.,]\d*)?|[.,]\d+)(e[+\u2212-]?\d+)?$/i;
/** 1,234 or 1.234: a decimal in one country, and over a thousand in the next. */
const TWO_FACED = /^[+\u2212-]?[1-9]\d{0,2}[.,]\d{3}$/;

export const isNumber = (cell: string): boolean => NUMBER.test(cell);
/** People put a dash where a job has no such thing. */
export const isBlank = (cell: string): boolean => cell === '' || /^[-\u2013\u2014]+$/.test(cell);
export const isNoStep = (cell: string): boolean => isBlank(cell) || /^(n\/?a|none|nil)$/i.test(cell);

const markOf = (cell: string): string | undefined => /[.,]/.exec(cell)?.[0];

/** Reads one table's numbers. If it must, it learns the decimal mark from the table's times, or else its delimiter. */
export class NumberReader {
  private readonly eachTime: (visit: (cell: string) => void) => void;
  private readonly usualMark: string;
  private marks: Set<string | undefined> | undefined;

  constructor(eachTime: (visit: (cell: string) => void) => void, usualMark: ',' | '.') {
    this.eachTime = eachTime;
    this.usualMark = usualMark;
  }

  /** Nothing if the cell is no number, or could be either of two. */
  read(cell: string): number | undefined {
    if (/^\d+$/.test(cell)) return Number(cell);
    if (!NUMBER.test(cell) || (TWO_FACED.test(cell) && !this.isDecimalMark(markOf(cell)))) return undefined;
    return Number(cell.replace(',', '.').replaceAll('\u2212', '-'));
  }

  private isDecimalMark(mark: string | undefined): boolean {
    if (!this.marks) {
      const marks = (this.marks = new Set());
      this.eachTime((cell) => NUMBER.test(cell) && !TWO_FACED.test(cell) && marks.add(markOf(cell)));
      marks.delete(undefined);
      if (marks.size === 0) marks.add(this.usualMark);
    }
    return this.marks.size === 1 && this.marks.has(mark);
  }
}

/** Why a cell could not be read. */
export function numberFault(cell: string): string {
  if (cell === '') return 'expected a number, but the cell is empty';
  if (!NUMBER.test(cell)) return `expected a number, with no unit or thousands separator; got ${show(cell)}`;
  return `${show(cell)} is ambiguous: its mark may set off thousands or decimals; write ${cell.replace(/[.,]/, '')} or ${cell}0`;
}
