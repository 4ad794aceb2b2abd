import { show, WorkloadError } from '../error.js';

const NUMBER = /^[+-]?(\d+([.,]\d*)?|[.,]\d+)(e[+-]?\d+)?$/i;
/** 1,234 or 1.234: a decimal in one country, and over a thousand in the next. */
const TWO_FACED = /^[+-]?[1-9]\d{0,2}[.,]\d{3}$/;

const markOf = (cell: string): string | undefined => /[.,]/.exec(cell)?.[0];

/** Returns a reader for one table's numbers. It learns the table's decimal mark from its other cells, or its delimiter. */
export function numberReader(
  cells: Iterable<string>,
  delimiter: string,
): (cell: string, place: () => string) => number {
  const marks = new Set<string | undefined>();
  for (const cell of cells) if (NUMBER.test(cell) && !TWO_FACED.test(cell)) marks.add(markOf(cell));
  marks.delete(undefined);
  if (marks.size === 0) marks.add(delimiter === ';' ? ',' : '.');

  return (given, place) => {
    const cell = given.replace('\u2212', '-');
    if (cell === '') throw new WorkloadError(place(), 'expected a number, but the cell is empty');
    if (!NUMBER.test(cell)) {
      throw new WorkloadError(place(), `expected a number, with no unit or thousands separator; got ${show(given)}`);
    }
    if (TWO_FACED.test(cell) && !(marks.size === 1 && marks.has(markOf(cell)))) {
      const fix = `write ${cell.replace(/[.,]/, '')} or ${cell}0`;
      throw new WorkloadError(
        place(),
        `${show(cell)} is ambiguous: its mark may set off thousands or decimals; ${fix}`,
      );
    }
    return Number(cell.replace(',', '.'));
  };
}
