import { MAX_COLUMNS } from '../check/limits.js';
import { show, WorkloadError } from '../error.js';
import { isFigure } from './figures.js';
import { isAside, isCount, quantumIn } from './find-jobs.js';
import { isRule, SAMPLE_ROWS, widthOf, type Grid, type Rearranged, type Row } from './grid.js';
import { joinedHeaders, measuresOf, MOST_WORDS, spacedHeader, spacedRow, withoutLeadIn } from './header-cells.js';
import { meaningOf, roleOf } from './meaning.js';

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
  /** The rows before the table, and the first few after its header. */
  readonly above: readonly Row[];
  readonly below: readonly Row[];
}

export const NAMED = '--columns';
/** The score of a header that has a job below it. */
const SUITS = 200;

/** Nothing if no row is a header. `names` are the user's, for the columns. */
export function findHeader(grids: readonly Grid[], names: readonly string[] | undefined): Heading | undefined {
  const own = bestHeader(grids);
  const upright = names ? firstJob(grids, names) : own;
  const hasJobs = upright?.below.some((row) => isJob(row, upright));
  const toBeat = own && scoreOf(own) >= SUITS ? (own.headers.some(isBurstInWords) ? 2 : sureness(own.headers)) : 0;
  const isBetter = ({ headers }: Rearranged): boolean =>
    names ? headers.length === names.length && (!hasJobs || sureness(headers) > toBeat) : sureness(headers) > toBeat;
  const across = grids.flatMap((grid) => turned(grid) ?? []).find(isBetter);
  return across ? headingOver(across, names) : upright;
}

const isBurstInWords = (cell: string): boolean => roleOf(cell) === 'burst' && meaningOf(cell)?.group !== 'symbols';

/** How sure it is that these are headers, from 0 to 2. Jobs may be called "cpu", or C and D, so that is not enough. */
function sureness(headers: readonly string[]): number {
  const has = (...roles: unknown[]): boolean => headers.some((header) => roles.includes(roleOf(header)));
  const share = headers.filter(roleOf).length / headers.filter(Boolean).length;
  if (headers.some(isBurstInWords)) return has('arrival', 'priority') ? 2 : has('name') || share === 1 ? share : 0;
  return has('burst') && has('name', 'period') && share > 0.5 ? share : 0;
}

export function headingOver({ layout, rows, ...own }: Rearranged, names: readonly string[] | undefined): Heading {
  checkWidth(own.headers.length);
  const below = rows.slice(0, SAMPLE_ROWS);
  const grid: Grid = { layout, sample: below, each: (visit) => void rows.every((row) => visit(row) !== false) };
  return { ...own, grid, line: 0, below, ...(names && { headers: names, place: NAMED, replaced: own.headers }) };
}

function checkWidth(width: number): void {
  if (width > MAX_COLUMNS) throw new WorkloadError('', `expected a table of at most ${MAX_COLUMNS} columns`);
}

/** The layout and the header row are those that suit the rows below, and then those that give the most known headers. */
function bestHeader(grids: readonly Grid[]): Heading | undefined {
  let best: { heading: Heading; score: number } | undefined;
  for (const grid of grids) {
    for (const row of grid.sample) checkWidth(widthOf(row) / (grid.layout === 'spaces' ? MOST_WORDS : 1));
    for (const [index, row] of grid.sample.slice(0, SAMPLE_ROWS - 10).entries()) {
      if (grid.layout === 'markdown' && !isRule(grid.sample[index + 1] ?? row)) continue;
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
  const [before, row] = [grid.sample.slice(0, index), grid.sample[index] as Row];
  const rest = grid.sample.slice(index + 1).filter((each) => !isAside(each));
  const upper = before.findLast((each) => !isRule(each));
  const joined = row.text === undefined ? joinedHeaders(upper, row) : undefined;
  const headers = (joined ?? spacedHeader(row, rest)).map((cell, at) => (at === 0 ? withoutLeadIn(cell) : cell));
  const above = before.filter((each) => !joined || each !== upper);
  const below = rest.map((each) => spacedRow(each, headers.length));
  return { grid, headers, place: `line ${row.line}`, line: row.line, text: row.text, above, below };
}

function scoreOf({ grid, headers, below }: Heading): number {
  const hasFigure = headers.some(isFigure);
  const meanings = headers.flatMap((cell) => meaningOf(cell) ?? []);
  // A row with a number in it is a job, even if it is called "C" or one of its cells says "CPU".
  const roles = new Set(meanings.flatMap(({ role, group }) => (hasFigure && group === 'symbols' ? [] : role)));
  const first = below.find((row) => !isCount(row) && !quantumIn(row)) ?? below[0];
  const suits = first !== undefined && isJob(first, { grid, headers });
  if (roles.size === 0 || (hasFigure && !(suits && roles.size > 1))) return 0;
  // A title's words are set apart by spaces too, so a delimiter is the better sign.
  const isDelimited = grid.layout !== 'spaces' && roles.has('burst') && (suits || headers.length > 1);
  return (suits ? SUITS : 0) + (isDelimited ? SUITS / 2 : 0) + roles.size + Number(roles.has('burst'));
}

/** For columns that the user has named. The jobs begin below a header, or at the first row with a number. */
function firstJob(grids: readonly Grid[], names: readonly string[]): Heading {
  const readings = grids.map((grid) => {
    const rows = grid.sample.map((row) => spacedRow(row, names.length));
    // Empty columns to the left of a table need no names.
    const wide = rows.filter((row) => widthOf(row) > names.length);
    const margins = wide.map((row) => Math.min(row.cells.findIndex(Boolean), widthOf(row) - names.length));
    const headers = [...Array<string>(wide.length > 0 ? Math.min(...margins) : 0).fill('-'), ...names];
    const jobs = rows.filter((row) => isJob(row, { grid, headers }) && !isCount(row) && !quantumIn(row));
    return { grid, rows, headers, jobs };
  });
  const { grid, rows, headers, jobs } = readings.reduce((a, b) => (b.jobs.length > a.jobs.length ? b : a));
  // A first job with "20x" for its burst is at fault, and must not be dropped as a title.
  const hasFigure = ({ cells }: Row): boolean =>
    cells.some((cell, index) => isFigure(cell) || (index > 0 && cells.length === headers.length && /^\d/.test(cell)));
  const isData = (row: Row): boolean => jobs.includes(row) || (hasFigure(row) && row.cells.filter(roleOf).length < 2);
  const body = rows.filter((row) => !isAside(row) && !quantumIn(row));
  const last = body.findLast((row) => row.line < (jobs[0]?.line ?? 0));
  const own = last && !hasFigure(last) ? spacedHeader(last, jobs) : [];
  const replaced = widthOf({ cells: own }) === headers.length ? own : undefined;
  const line = (replaced ? last?.line : undefined) ?? (body.find(isData)?.line ?? 1) - 1;
  const above = rows.filter((row) => row.line <= line && !(replaced && row === last));
  return { grid, headers, place: NAMED, line, replaced, above, below: body.filter((row) => row.line > line) };
}

/** A faulty row must not look sound by being cut in another way, so signs of another delimiter count against it. */
export function isJob(row: Row, { grid: { layout }, headers }: Pick<Heading, 'grid' | 'headers'>): boolean {
  const [width, { text = '', cells }] = [widthOf(row), row];
  if (headers.length === 1 && ((layout !== ',' && layout !== 'markdown') || headers[0]?.includes('\t'))) return false;
  if (width > headers.length || /[,;]\s/.test(text) || (text.includes('\t') && width < headers.length)) return false;
  return headers.some((header, index) => isFigure(cells[index] ?? '') && roleOf(header) === 'burst');
}

/** A table with its jobs across, turned upright. Nothing unless some label has figures after it. */
function turned(grid: Grid): Rearranged | undefined {
  const lines: Row[] = [];
  grid.each((row) => isRule(row) || lines.push(row) < SAMPLE_ROWS);
  const margin = Math.min(...lines.map(({ cells }) => (cells.some(isFigure) ? cells.findIndex(Boolean) : Infinity)));
  const cut = lines.map((row) => (row.text === undefined ? row.cells.slice(margin, widthOf(row)) : labelled(row.text)));
  const ofFigures = cut.filter(([label = '', ...rest]) => !isFigure(label) && rest.length > 1 && rest.every(isFigure));
  const width = (ofFigures.find(([label = '']) => roleOf(label) === 'burst') ?? ofFigures[0])?.length;
  if (width === undefined || lines.length === SAMPLE_ROWS) return undefined;
  const [fields, above]: [string[][], Row[]] = [[], []];
  for (const [index, row] of lines.entries()) {
    const cells = cut[index] as string[];
    // Between spaces, names show where their label ends only by their count, and may have none.
    const names = row.text !== undefined && cells.length === 1 ? row.cells.slice(1 - width) : [];
    const label = row.cells.slice(0, 1 - width).join(' ');
    const isKnown = cells.length > 1 && (roleOf(cells[0] as string) ?? 'queue') !== 'queue';
    if (names.length === width - 1 && (label === '' || roleOf(label))) fields.push([label, ...names]);
    else if (cells.length === width || isKnown) fields.push(cells);
    else above.push(row);
  }
  const misfit = fields.find(({ length }) => length > width || (length < width && grid.layout === 'spaces'));
  const fault = misfit && `expected ${width - 1} cells after ${show(misfit[0])}, one for each job`;
  const job = (line: number): Row => ({ line, place: `job ${line}`, fault, cells: fields.map((f) => f[line] ?? '') });
  const rows = Array.from({ length: width - 1 }, (_, index) => job(index + 1));
  const headers = fields.map(([label = ''], index) => label || (index === 0 ? 'name' : ''));
  return { layout: grid.layout === ';' ? ';' : ',', place: 'the first column', headers, rows, above };
}

/** The words before the first figure are one cell. */
function labelled(text: string): string[] {
  const words = measuresOf(text);
  const first = words.findIndex(isFigure);
  return first < 0 ? [text] : [words.slice(0, first).join(' '), ...words.slice(first)];
}
