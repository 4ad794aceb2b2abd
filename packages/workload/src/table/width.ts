import { WorkloadError } from '../error.js';
import type { Columns } from './columns.js';
import type { Heading } from './heading.js';
import { widthOf, type Row } from './rows.js';
import { blankFinder } from './spaced.js';

/** Returns a check that refuses a row with too many cells, or with too few to tell which is which. */
export function widthChecker({ headers, layout, place, text, below }: Heading, { steps }: Columns): (row: Row) => void {
  const most = headers.findLastIndex(Boolean) + 1;
  // Spaces cannot show which cell is missing, unless it can only be one of the last steps.
  let least = layout === 'spaces' ? most : 0;
  while (steps.length > 1 && steps.some(({ index }) => index === least - 1)) least--;
  const ruler = text === undefined ? below.find((row) => widthOf(row) === most) : { text, cells: headers };
  const hasBlank = blankFinder(ruler?.text ?? '', ruler?.cells ?? []);
  const source = place === '--columns' ? place : 'the header';
  const comma = layout === ',' ? '. A cell with a comma in it, a decimal comma too, needs quotes' : '';
  const hint = layout === 'spaces' ? '. A cell with a space in it needs quotes' : comma;
  return (row) => {
    const used = widthOf(row);
    if (used === most || (used >= least && used < most && !hasBlank(row))) return;
    const problem =
      used > most
        ? `expected at most ${most} cells, as in ${source}, but got ${used}${hint}`
        : `expected ${most} cells, as in ${source}, but got ${used}; with spaces between cells, none may be left out`;
    throw new WorkloadError(`line ${row.line}`, problem);
  };
}
