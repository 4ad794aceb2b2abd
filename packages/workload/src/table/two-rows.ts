import { roleOf } from './headers.js';
import { isNumber } from './numbers.js';
import { widthOf, type Row } from './rows.js';

/** The headers of a table whose "Burst Time" spans "CPU", "I/O" and "CPU" in the row below, or any such pair of rows. */
export function joinedHeaders(upper: Row | undefined, lower: Row): readonly string[] | undefined {
  if (!upper || widthOf(upper) < 2 || [...upper.cells, ...lower.cells].some(isNumber)) return undefined;
  return withMergedCells(upper, lower) ?? withSpanOpened(upper, lower);
}

/** A spreadsheet leaves empty the lower half of a merged cell. */
function withMergedCells(upper: Row, lower: Row): string[] | undefined {
  const cells = Array.from(
    { length: Math.max(widthOf(upper), widthOf(lower)) },
    (_, index) => lower.cells[index] || (upper.cells[index] ?? ''),
  );
  const isBeside = (cell: string, index: number): boolean => !lower.cells[index] && roleOf(cell) !== undefined;
  const isTitle = upper.cells.every((cell) => (roleOf(cell) ?? 'name') === 'name');
  return !isTitle && lower.cells.includes('') && lower.cells.some(roleOf) && upper.cells.some(isBeside)
    ? cells
    : undefined;
}

/** A browser copies only the cells that begin in a row, so the lower ones come out at the left. */
function withSpanOpened(upper: Row, lower: Row): string[] | undefined {
  const [spans, parts] = [upper.cells.filter(Boolean), lower.cells.slice(0, widthOf(lower))];
  const roles = new Set(parts.map(roleOf));
  const at = spans.findIndex((cell) => roleOf(cell) === 'burst');
  const areSteps = roles.size === 2 && roles.has('burst') && roles.has('io');
  return areSteps && at >= 0 ? spans.toSpliced(at, 1, ...parts) : undefined;
}
