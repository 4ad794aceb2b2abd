import { MAX_COLUMNS } from '../check/limits.js';
import { WorkloadError } from '../error.js';
import { isFigure } from './figures.js';
import { isAside, isCount, quantumIn } from './find-jobs.js';
import { gridOfRows, isRule, textOf, widthOf, type Grid, type List, type Row } from './grid.js';
import { joinedHeaders, refuseSplitHeader, spacedHeader, spacedRow, withoutLeadIn } from './header-cells.js';
import { meaningOf, roleOf } from './meaning.js';
import { turned } from './sideways.js';

// Stage 2, first half: which grid holds the table, and where it begins.

export interface Heading {
  readonly grid: Grid;
  readonly headers: readonly string[];
  /** Where the headers come from, for messages. */
  readonly place: string;
  /** The jobs are on the lines after this one. */
  readonly line: number;
  /** The header's line, where spaces set its cells apart. */
  readonly text?: string;
  /** The file's own headers, if `--columns` took their place. */
  readonly replaced?: readonly string[];
  /** What is no part of the table, and is not among the rows after `line`. */
  readonly above: readonly Row[];
  /** The first few rows after the header. */
  readonly below: readonly Row[];
}

export const NAMED = '--columns';
const ROWS_TO_SEARCH = 50;
/** The score of a header that has a job below it. */
const SUITS = 200;

/** Nothing if no row is a header. `names` are the user's, for the columns. */
export function findHeader(grids: readonly Grid[], names: readonly string[] | undefined): Heading | undefined {
  const own = bestHeader(grids);
  const sideways = grids.flatMap((grid) => turned(grid) ?? []);
  const burst = own?.headers.map(meaningOf).find((meaning) => meaning?.role === 'burst' && meaning.group !== 'symbols');
  // Jobs may be called C and D, so the symbols alone do not tell which way a table runs.
  const toBeat = own && scoreOf(own) >= SUITS ? (burst ? 1 : shareKnown(own.headers)) : 0;
  const upright = names && firstJob(grids, names);
  const fits = upright?.below.some((row) => isJob(row, upright.headers, upright.grid));
  const isBurst = (label: string): boolean => roleOf(label) === 'burst' && !(fits && label.length === 1);
  const known = sideways.find(({ labels }) => labels.some(isBurst) && shareKnown(labels) > toBeat);
  const across = known ?? (names && !fits ? sideways.find(({ labels }) => labels.length === names.length) : undefined);
  if (across) return headingOver(across.rows(), across.labels, across.beside, 'the first column', names);
  if (own && !names) refuseSplitHeader(own.above.at(-1), own.headers, own.grid.layout === 'spaces');
  return upright ?? own;
}

export function headingOfList({ items, beside }: List, names?: readonly string[]): Heading {
  const keys = new Set<string>();
  for (const item of items) for (const key of Object.keys(item)) keys.add(key);
  checkWidth(keys.size);
  const cellsOf = (item: object): string[] =>
    Array.from(keys, (key) => textOf(Object.getOwnPropertyDescriptor(item, key)?.value));
  const rows = items.map((item, index) => ({ line: index + 1, place: `item ${index + 1}`, cells: cellsOf(item) }));
  return headingOver(rows, [...keys], beside, 'the keys', names);
}

function headingOver(rows: Row[], own: string[], above: Row[], place: string, names?: readonly string[]): Heading {
  const grid = gridOfRows(rows);
  const heading = { grid, headers: own, place, line: 0, above, below: grid.sample };
  return names ? { ...heading, headers: names, place: NAMED, replaced: own } : heading;
}

function checkWidth(width: number): void {
  if (width > MAX_COLUMNS)
    throw new WorkloadError('', `the table is too wide; expected at most ${MAX_COLUMNS} columns`);
}

const shareKnown = (headers: readonly string[]): number =>
  headers.filter(roleOf).length / headers.filter(Boolean).length;

/** The layout and the header row are those that suit the rows below, and then those that give the most known headers. */
function bestHeader(grids: readonly Grid[]): Heading | undefined {
  let best: { heading: Heading; score: number } | undefined;
  for (const grid of grids) {
    const { layout, sample } = grid;
    if (layout !== 'spaces') for (const row of sample) checkWidth(widthOf(row));
    for (const [index, row] of sample.slice(0, ROWS_TO_SEARCH).entries()) {
      if (layout === 'markdown' && !isRule(sample[index + 1] ?? row)) continue;
      // Most rows that are tried are jobs, which have no two letters together.
      if (row.cells.some(isFigure) && !row.cells.some((cell) => /\p{L}\P{L}*\p{L}/u.test(cell.slice(0, 80)))) continue;
      const heading = headingAt(grid, index);
      const score = scoreOf(heading);
      if (score > (best?.score ?? 0)) best = { heading, score };
    }
  }
  checkWidth(best?.heading.headers.length ?? 0);
  return best?.heading;
}

function headingAt(grid: Grid, index: number): Heading {
  const [above, row] = [grid.sample.slice(0, index), grid.sample[index] as Row];
  const { line, text } = row;
  const rest = grid.sample.slice(index + 1).filter((each) => !isAside(each));
  const upper = above.findLast((each) => !isRule(each));
  const joined = text === undefined ? joinedHeaders(upper, row) : undefined;
  const cells = joined ?? (text === undefined ? row.cells : spacedHeader(text, rest.slice(0, 10)));
  const headers = cells.map((cell, at) => (at === 0 ? withoutLeadIn(cell) : cell));
  const below = rest.map((each) => spacedRow(each, headers.length));
  return {
    grid,
    headers,
    place: `line ${line}`,
    line,
    text,
    below,
    above: above.filter((each) => !joined || each !== upper),
  };
}

function scoreOf({ grid, headers, below }: Heading): number {
  const hasFigure = headers.some(isFigure);
  const meanings = headers.flatMap((cell) => meaningOf(cell) ?? []);
  // A row with a number in it is a job, even if it is called "C" or one of its cells says "CPU".
  const roles = new Set(meanings.flatMap(({ role, group }) => (hasFigure && group === 'symbols' ? [] : role)));
  const first = below.find((row) => !isCount(row) && !quantumIn(row)) ?? below[0];
  const suits = first !== undefined && isJob(first, headers, grid);
  if (roles.size === 0 || (hasFigure && !(suits && roles.size > 1))) return 0;
  const hasBurst = roles.has('burst');
  // A title's words are set apart by spaces too, so a delimiter is the better sign.
  const isDelimited = grid.layout !== 'spaces' && hasBurst && (suits || headers.length > 1);
  return (suits ? SUITS : 0) + (isDelimited ? 100 : 0) + roles.size + (hasBurst ? 1 : 0);
}

/** For columns that the user has named. The jobs begin below a header, or at the first row with a number. */
function firstJob(grids: readonly Grid[], names: readonly string[]): Heading {
  const readings = grids.map((grid) => {
    const rows = grid.sample.map((row) => spacedRow(row, names.length));
    // Empty columns to the left of a table need no names.
    const full = rows.filter((row) => widthOf(row) > names.length);
    const margin = Math.min(...full.map((row) => Math.min(row.cells.findIndex(Boolean), widthOf(row) - names.length)));
    const headers = [...Array<string>(full.length > 0 ? margin : 0).fill('-'), ...names];
    return {
      grid,
      rows,
      headers,
      jobs: rows.filter((row) => isJob(row, headers, grid) && !isCount(row) && !quantumIn(row)),
    };
  });
  const { grid, rows, headers, jobs } = readings.reduce((best, each) =>
    each.jobs.length > best.jobs.length ? each : best,
  );
  // A first job with "20x" for its burst is at fault, and must not be dropped as a title.
  const hasFigure = ({ cells }: Row): boolean =>
    cells.some((cell, index) => isFigure(cell) || (index > 0 && cells.length === headers.length && /^\d/.test(cell)));
  const isTitle = (row: Row): boolean =>
    isAside(row) ||
    !!quantumIn(row) ||
    (!isJob(row, headers, grid) && (!hasFigure(row) || row.cells.filter(roleOf).length > 1));
  const last = rows.findLast((row) => row.line < (jobs[0]?.line ?? 0) && !isAside(row));
  const own =
    last && !last.cells.some(isFigure) ? (last.text === undefined ? last.cells : spacedHeader(last.text, jobs)) : [];
  const replaced = own.findLastIndex(Boolean) + 1 === headers.length && isTitle(last as Row) ? own : undefined;
  const line = ((replaced ? jobs[0] : (rows.find((row) => !isTitle(row)) ?? rows[0]))?.line ?? 1) - 1;
  const above = rows.filter((row) => row.line <= line && !(replaced && row === last));
  return {
    grid,
    headers,
    place: NAMED,
    line,
    replaced,
    above,
    below: rows.filter((row) => row.line > line && !isAside(row)),
  };
}

/** A faulty row must not look sound by being cut in another way, so signs of another delimiter count against it. */
export function isJob(row: Row, headers: readonly string[], { layout }: Grid): boolean {
  const width = widthOf(row);
  if (headers.length === 1 && ((layout !== ',' && layout !== 'markdown') || headers[0]?.includes('\t'))) return false;
  if (row.text !== undefined && (/[,;]\s/.test(row.text) || (row.text.includes('\t') && width < headers.length)))
    return false;
  return (
    width <= headers.length && headers.some((header, i) => isFigure(row.cells[i] ?? '') && roleOf(header) === 'burst')
  );
}
