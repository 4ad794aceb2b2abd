import { limitFault } from '../check/cost.js';
import { MAX_THREADS } from '../check/limits.js';
import { WorkloadError } from '../error.js';
import { isBlank, isFigure } from './figures.js';
import type { Heading } from './find-header.js';
import { isRule, placeOf, SAMPLE_ROWS, widthOf, type Row } from './grid.js';
import { spacedRow } from './header-cells.js';
import { meaningOf, roleOf } from './meaning.js';
import { ROW_LABELS } from './words.js';

// Stage 2, second half: which rows below the header are jobs.

const { summary, short, quantum, switchCost } = ROW_LABELS;
const labelled = (words: string, rest = '(?![\\p{L}\\d])'): RegExp => RegExp(`^(?:#\\s*)?(${words})${rest}`, 'iu');
const ANY_LABEL = labelled(`${summary}|${short}|${quantum}|${switchCost}|media`);
const SUMMARY = labelled(summary, '(?:\\W*$|\\s*[(=:]|.*(?:time|wait|turn ?around|response|burst))');
const QUANTUM = labelled(`(?:${quantum})(?: ?\\([^)]*\\))?`, '[\\s=:]+(\\d[\\d.,]*[ .\\p{L}]*|=\\(cell \\w+\\))$');
const SHORT = labelled(short, '$');
export const MAYBE_SUMMARY = labelled(summary);
export const SWITCH_COST = labelled(switchCost);

const filledIn = ({ cells }: Row): string[] => cells.filter((cell) => !isBlank(cell));
export const textOfRow = (row: Row): string => filledIn(row).join(' ');
export const isCount = (row: Row): boolean => widthOf(row) === 1 && /^\d+$/.test(row.cells[0] as string);
const isFence = ({ cells }: Row): boolean => /^(```|~~~)/.test(cells[0] ?? '') && !cells.some(isFigure);
const isSetting = (row: Row): boolean => !!quantumIn(row) || SHORT.test(textOfRow(row).replace(/[ =:]+[\d.,]+%?$/, ''));
export const isAside = (row: Row): boolean => isRule(row) || isFence(row) || isComment(row);

/** A job may be called "#1". Between delimiters, so may any job: only a line with no other cell is a comment. */
const isComment = ({ cells, text }: Row): boolean =>
  !!cells[0]?.startsWith('#') && (text === undefined ? widthOf({ cells }) === 1 : !/^#\d/.test(cells[0]));

/** The label and the value of a row such as `Quantum,2` or `Q = 2`. */
export function quantumIn(row: Row): [label: string, value: string] | undefined {
  const [, label, value = ''] = QUANTUM.exec(textOfRow(row).slice(0, 200)) ?? [];
  return label && isFigure(value) ? [label, value] : undefined;
}

export class Table {
  readonly heading: Heading;
  /** The first few jobs. */
  readonly sample: Row[] = [];
  /** The rows that the last walk left out, and those above the header. Rules and fences are not worth a mention. */
  leftOut: Row[] = [];
  private readonly bursts: readonly number[];
  private readonly name: number;
  /** The line of a lone number above the jobs, which gives their count. */
  private countLine = 0;

  constructor(heading: Heading) {
    const { headers, below, place } = (this.heading = heading);
    this.bursts = headers.flatMap((header, index) => (roleOf(header) === 'burst' ? index : []));
    this.name = headers.map(roleOf).indexOf('name');
    if (below[0] && isCount(below[0]) && (this.bursts[0] !== 0 || place === '--columns')) this.skipCount(below[0]);
    this.each((row) => this.sample.push(row) < SAMPLE_ROWS);
  }

  /** Walks the jobs until `visit` returns `false`, and returns how many there were. */
  each(visit: (row: Row) => unknown): number {
    const { grid, headers, above, line } = this.heading;
    const isFenced = above.filter(isFence).length % 2 === 1;
    let [hasEnded, count] = [false, 0];
    this.leftOut = above.filter((row) => !isFence(row) && !isRule(row));
    grid.each((row) => {
      if (row.fault) throw new WorkloadError(placeOf(row), row.fault);
      // Most rows end in a digit, and no rule, fence or sentence does.
      const isPlain = /\d$/.test(row.cells.at(-1) as string);
      if (row.line <= line || (!isPlain && isRule(row))) return true;
      if (!isPlain && isFenced && isFence(row)) return (hasEnded = true);
      const isProse = grid.layout === 'markdown' && row.cells.length === 1 && headers.length > 1;
      const isText = hasEnded || isProse || isComment(row) || (!isPlain && this.isSentence(row));
      const isJob = !isText && row.line !== this.countLine && !this.isLabelled(row);
      const size = isJob ? ++count : this.leftOut.push(row);
      if (size > MAX_THREADS) throw limitFault(placeOf(row), MAX_THREADS, 'threads');
      return !isJob || visit(spacedRow(row, headers.length));
    });
    return count;
  }

  private hasBurst({ cells }: Row): boolean {
    return this.bursts.some((index) => /^\W?\d/.test(cells[index] ?? ''));
  }

  /** A question's text around its table. With a figure where the burst goes, it may be a job at fault. */
  private isSentence(row: Row): boolean {
    const { cells, text } = row;
    if (!/[.?:]$/.test(cells.findLast(Boolean) ?? '') || this.hasBurst(row)) return false;
    // Between delimiters, a job with no burst may end in a remark.
    if (text === undefined && (!cells.find(Boolean)?.includes(' ') || cells.some(isFigure))) return false;
    return Number(cells.join(' ').match(/\p{L}{2,}/gu)?.length) >= 4;
  }

  /** Whether its label says that it is a total or a setting. */
  private isLabelled(row: Row): boolean {
    const first = row.cells.find(Boolean) ?? '';
    const name = row.cells[this.name] || first;
    if (!ANY_LABEL.test(first) && (name === first || !ANY_LABEL.test(name))) return false;
    const { headers, below } = this.heading;
    // A row named Q or U is a job if it has a burst and is as full as another, or if there is a job P or T.
    const [size, prior] = [filledIn(row).length, first === 'U' ? 'T' : 'P'];
    const isLike = (job: Row): boolean =>
      job.cells[0] === prior || (!ANY_LABEL.test(textOfRow(job)) && this.hasBurst(job) && filledIn(job).length <= size);
    const isFull = (): boolean => size === headers.length || below.some(isLike);
    if (isSetting(row)) return !(SHORT.test(first) && this.hasBurst(row) && isFull());
    const words = this.name <= 0 && row.cells.length !== headers.length ? row.text?.trim() : undefined;
    const label = words?.replace(/(\s+[-\d.,]+( ?\p{L}{1,3})?)+$/u, '') ?? (isFigure(name) ? first : name);
    // In English, this one is a likely name for a job.
    if (/^media$/i.test(label)) return headers.some((each) => meaningOf(each)?.group === 'foreign');
    return SUMMARY.test(label) || SWITCH_COST.test(label) || (MAYBE_SUMMARY.test(label) && !this.hasBurst(row));
  }

  private skipCount(first: Row): void {
    this.countLine = first.line;
    const [stated, count] = [Number(first.cells[0]), this.each(() => true)];
    const isOneColumn = this.heading.below.every((row) => widthOf(row) === 1);
    if (isOneColumn) this.countLine = 0;
    if (isOneColumn === (stated !== count)) return;
    const problem = isOneColumn
      ? `${stated} could be a job or the number of jobs; put a header line such as "burst" above the first job`
      : `a lone number should be the number of jobs, but it is ${stated} and ${count} follow`;
    throw new WorkloadError(placeOf(first), problem);
  }
}

/** Returns a check that refuses a row with too many cells, or with too few to tell which is which. */
export function widthChecker({ headers, grid, place, text, below }: Heading, steps: number[]): (row: Row) => void {
  const most = widthOf({ cells: headers });
  // Spaces cannot show which cell is missing, unless it can only be one of the last steps.
  let least = grid.layout === 'spaces' ? most : 0;
  while (steps.length > 1 && steps.includes(least - 1)) least--;
  // Nor may a line that is laid out in columns leave a blank under one.
  const model = text ? { text, cells: headers } : below.find((row) => widthOf(row) === most);
  const [ruler, cells] = model?.text?.trim().includes('  ') ? [model.text, model.cells] : ['', []];
  let end = 0;
  const spans = cells.map((cell) => [(end = ruler.indexOf(cell, end)), (end += cell.length)]);
  const hasBlank = (line = ''): boolean => spans.some(([a, b]) => !line.slice(a, b).trim() && line.slice(b).trim());
  const comma = grid.layout === ',' ? '. A cell with a comma in it, a decimal comma too, needs quotes' : '';
  const hint = grid.layout === 'spaces' ? '. A cell with a space in it needs quotes' : comma;
  return (row) => {
    const used = widthOf(row);
    if (used === most || (used >= least && used < most && !hasBlank(row.text))) return;
    const count = `${most} cells, as in ${place === '--columns' ? place : 'the header'}, but got ${used}`;
    const tooFew = `${count}; with spaces between cells, none may be left out`;
    throw new WorkloadError(placeOf(row), `expected ${used > most ? `at most ${count}${hint}` : tooFew}`);
  };
}
