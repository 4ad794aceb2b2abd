import { WorkloadError } from '../error.js';
import type { Column } from './columns.js';
import { NAMED, type Heading } from './find-header.js';
import { placeOf, widthOf, type Row } from './grid.js';

/** Returns a check that refuses a row with too many cells, or with too few to tell which is which. */
export function widthChecker(
  { headers, grid, place, text, below }: Heading,
  steps: readonly Column[],
): (row: Row) => void {
  const most = headers.findLastIndex(Boolean) + 1;
  // Spaces cannot show which cell is missing, unless it can only be one of the last steps.
  let least = grid.layout === 'spaces' ? most : 0;
  while (steps.length > 1 && steps.some(({ index }) => index === least - 1)) least--;
  // Nor may a line that is laid out in columns leave a blank under one.
  const { text: ruler = '', cells = [] } =
    (text ? { text, cells: headers } : below.find((row) => widthOf(row) === most)) ?? {};
  let end = 0;
  const spans = / {2}/.test(ruler.trim())
    ? cells.map((cell) => [(end = ruler.indexOf(cell, end)), (end += cell.length)])
    : [];
  const hasBlank = (line = ''): boolean =>
    spans.some(([from, to]) => !line.slice(from, to).trim() && line.slice(to).trim());
  const comma = grid.layout === ',' ? '. A cell with a comma in it, a decimal comma too, needs quotes' : '';
  const hint = grid.layout === 'spaces' ? '. A cell with a space in it needs quotes' : comma;
  return (row) => {
    const used = widthOf(row);
    if (used === most || (used >= least && used < most && !hasBlank(row.text))) return;
    const count = `${most} cells, as in ${place === NAMED ? place : 'the header'}, but got ${used}`;
    const problem =
      used > most ? `at most ${count}${hint}` : `${count}; with spaces between cells, none may be left out`;
    throw new WorkloadError(placeOf(row), `expected ${problem}`);
  };
}
