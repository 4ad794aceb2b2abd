import { show, WorkloadError } from '../error.js';
import { couldBeHeader, roleOf, withoutLeadIn } from './headers.js';
import { isNumber } from './numbers.js';
import { isFence, isRule, sampleOf, widthOf, type Layout, type Row } from './rows.js';
import { refuseSideways } from './sideways.js';
import { spacedHeader, spacedRow } from './spaced.js';
import { joinedHeaders, refuseSpacedPair } from './two-rows.js';

/** How a table begins. */
export interface Heading {
  readonly layout: Layout;
  readonly headers: readonly string[];
  /** Where the headers come from, for messages. */
  readonly place: string;
  /** The jobs are on the lines after this one. */
  readonly line: number;
  /** The header's line, where spaces set its cells apart. */
  readonly text?: string;
  readonly above: readonly Row[];
  /** The first few rows after the header. */
  readonly below: readonly Row[];
}

export const COLUMNS_HINT = 'If the table has no header, name its columns in order, as in --columns name,arrival,burst';

const LAYOUTS: readonly Layout[] = [',', ';', '\t', '|', 'spaces'];
const ROWS_TO_SEARCH = 50;
/** The score of a header that has a job below it. */
const SUITS = 200;
const MARKDOWN_RULE = /^(?=.*[|┼])(?=.*[-─])[-+:|\u2500-\u257f \t]+$/m;

/** The layout and the header row are those that suit the rows below, and then those that give the most known headers. */
export function findHeader(text: string): Heading {
  let best: { heading: Heading; score: number } | undefined;
  for (const layout of layoutsOf(text, MARKDOWN_RULE)) {
    const rows = sampleOf(text, layout);
    const jobs = rows.filter((row) => !isAside(row));
    for (const [index, row] of rows.slice(0, ROWS_TO_SEARCH).entries()) {
      if (layout === 'markdown' && !isRule(rows[index + 1] ?? row)) continue;
      if (!row.cells.some(couldBeHeader)) continue;
      const rest = jobs.filter(({ line }) => line > row.line);
      const heading = headingAt(layout, rows.slice(0, index), row, rest);
      const score = scoreOf(heading);
      if (score > (best?.score ?? 0)) best = { heading, score };
    }
  }
  if (!best || best.score < SUITS || best.heading.headers.length === 1) refuseSideways(text);
  if (best?.heading.layout === 'spaces') refuseSpacedPair(best.heading.above.at(-1), best.heading.headers);
  if (best) return best.heading;
  const got = show(text.trim().split('\n', 1)[0]);
  throw new WorkloadError('line 1', `expected a header row such as "name,arrival,burst"; got ${got}. ${COLUMNS_HINT}`);
}

function headingAt(layout: Layout, above: readonly Row[], row: Row, rest: readonly Row[]): Heading {
  const { line, text } = row;
  const upper = above.findLast((each) => !isRule(each));
  const joined = layout === 'spaces' ? undefined : joinedHeaders(upper, row);
  const cells = joined ?? (layout === 'spaces' ? spacedHeader(row, rest.slice(0, 10)) : row.cells);
  const headers = cells.map((cell, index) => (index === 0 ? withoutLeadIn(cell) : cell));
  const below = rest.map((each) => spacedRow(each, headers.length));
  return {
    layout,
    headers,
    place: `line ${line}`,
    line,
    text,
    above: above.filter((each) => !joined || each !== upper),
    below,
  };
}

function scoreOf({ layout, headers, below }: Heading): number {
  const roles = new Set(headers.flatMap((cell) => roleOf(cell) ?? []));
  const first = below.find((row) => !isCount(row)) ?? below[0];
  const suits = first !== undefined && isJob(first, headers, layout);
  // A row with a number in it is a job, even if one of its cells says "CPU".
  if (roles.size === 0 || (headers.some(isNumber) && !(suits && roles.size > 1))) return 0;
  const hasBurst = roles.has('burst');
  // A title's words are set apart by spaces too, so a delimiter is the better sign.
  const isDelimited = layout !== 'spaces' && hasBurst && (suits || headers.length > 1);
  return (suits ? SUITS : 0) + (isDelimited ? 100 : 0) + roles.size + (hasBurst ? 1 : 0);
}

/** For columns that the user has named. The jobs begin at the first row with a number that is no title or count. */
export function findFirstJob(text: string, headers: readonly string[]): Heading {
  const candidates = layoutsOf(text, /^[ \t]*[|│]/m).map((layout) => {
    const rows = sampleOf(text, layout).map((row) => spacedRow(row, headers.length));
    return { layout, rows, jobs: rows.filter((row) => isJob(row, headers, layout) && !isCount(row)).length };
  });
  const { layout, rows } = candidates.reduce((best, each) => (each.jobs > best.jobs ? each : best));
  // A first job with "20ms" for its burst is at fault, and must not be dropped as a title.
  const hasFigure = ({ cells }: Row): boolean =>
    cells.some((cell, index) => isNumber(cell) || (index > 0 && cells.length === headers.length && /^\d/.test(cell)));
  const isTitle = (row: Row): boolean =>
    isAside(row) || (!isJob(row, headers, layout) && (!hasFigure(row) || row.cells.filter(roleOf).length > 1));
  const first = Math.max(
    0,
    rows.findIndex((row) => !isTitle(row)),
  );
  const line = (rows[first]?.line ?? 1) - 1;
  const below = rows.slice(first).filter((row) => !isAside(row));
  return { layout, headers, place: '--columns', line, above: rows.slice(0, first), below };
}

function layoutsOf(text: string, signOfMarkdown: RegExp): readonly Layout[] {
  const start = text.slice(0, 2 ** 16);
  // A table of one column counts as commas.
  const present = LAYOUTS.filter((layout) => layout === ',' || layout === 'spaces' || start.includes(layout));
  return signOfMarkdown.test(start) ? ['markdown', ...present] : present;
}

/** A faulty row must not look sound by being cut in another way, so signs of another delimiter count against it. */
function isJob(row: Row, headers: readonly string[], layout: Layout): boolean {
  const width = widthOf(row);
  if (headers.length === 1 && ((layout !== ',' && layout !== 'markdown') || headers[0]?.includes('\t'))) return false;
  if (row.text !== undefined && (/[,;]\s/.test(row.text) || (row.text.includes('\t') && width < headers.length)))
    return false;
  return (
    width <= headers.length && headers.some((header, i) => isNumber(row.cells[i] ?? '') && roleOf(header) === 'burst')
  );
}

export const isCount = (row: Row): boolean => widthOf(row) === 1 && /^\d+$/.test(row.cells[0] as string);

/** A job may be called "#1". Between delimiters, so may any job: only a line with no other cell is a comment. */
export function isComment(row: Row): boolean {
  const [first = ''] = row.cells;
  return first.startsWith('#') && (row.text === undefined ? widthOf(row) === 1 : !/^#\d/.test(first));
}

const isAside = (row: Row): boolean => isRule(row) || isFence(row) || isComment(row);
