import { WorkloadError } from '../error.js';
import { roleOf } from './headers.js';
import { isNumber } from './numbers.js';
import { widthOf, type Row } from './rows.js';

/** The headers of a table whose "Burst Time" spans "CPU", "I/O" and "CPU" in the row below, or any such pair of rows. */
export function joinedHeaders(upper: Row | undefined, lower: Row): readonly string[] | undefined {
  if (!upper || widthOf(upper) < 2 || [...upper.cells, ...lower.cells].some(isNumber)) return undefined;
  return withSpanOpened(upper, lower) ?? stacked(upper, lower);
}

/** "Arrival" above "Time" is one header, and a spreadsheet leaves empty the lower half of a merged cell. */
function stacked(upper: Row, lower: Row): string[] | undefined {
  const isTitle = upper.cells.every((cell) => (roleOf(cell) ?? 'name') === 'name');
  if (isTitle || !lower.cells.some(roleOf)) return undefined;
  const cells = Array.from({ length: Math.max(widthOf(upper), widthOf(lower)) }, (_, index) => {
    const [top = '', bottom = ''] = [upper.cells[index], lower.cells[index]];
    const both = `${top} ${bottom}`.trim();
    return bottom === '' || roleOf(both) ? both : bottom;
  });
  return cells.some((cell, index) => roleOf(cell) !== roleOf(lower.cells[index] ?? '')) ? cells : undefined;
}

/** A browser copies only the cells that begin in a row, so the lower ones come out at the left. */
function withSpanOpened(upper: Row, lower: Row): string[] | undefined {
  const [spans, parts] = [upper.cells.filter(Boolean), lower.cells.slice(0, widthOf(lower))];
  const roles = new Set(parts.map(roleOf));
  const at = spans.findIndex((cell) => roleOf(cell) === 'burst');
  const areSteps = roles.size === 2 && roles.has('burst') && roles.has('io');
  return areSteps && at >= 0 ? spans.toSpliced(at, 1, ...parts) : undefined;
}

/** Spaces cannot show which words belong together, and the upper row must not be dropped as a title. */
export function refuseSpacedPair(upper: Row | undefined, headers: readonly string[]): void {
  const words = upper?.cells.filter((word) => !/^(time|no\.?|\(.*\))$/i.test(word)) ?? [];
  const roles = new Set(headers.map(roleOf));
  if (upper && words.length > 1 && words.every(roleOf) && words.some((word) => !roles.has(roleOf(word))))
    throw new WorkloadError(`line ${upper.line}`, 'the header seems to take two lines; expected it on one');
}
