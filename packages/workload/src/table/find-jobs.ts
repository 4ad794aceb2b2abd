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

const { summary, quantum, switchCost } = ROW_LABELS;
const startingWith = (labels: string, rest = '(?![\\p{L}\\d])'): RegExp =>
  new RegExp(`^(?:#\\s*)?(${labels})${rest}`, 'iu');
const ANY_LABEL = startingWith(`${summary}|${quantum}|${switchCost}|media`, '(?!\\p{L})');
const SUMMARY = startingWith(summary, '(?:\\W*$|\\s*[(=:]|.*(?:time|wait|turn ?around|response|burst))');
export const MAYBE_SUMMARY = startingWith(summary);
export const SWITCH_COST = startingWith(switchCost);
const QUANTUM = startingWith(
  `(?:${quantum})(?: ?\\([^)]*\\))?`,
  '[\\s=:]+(\\d[\\d.,]*(?: ?\\p{L}+)?|=\\(cell \\w+\\))$',
);

export const textOfRow = ({ cells }: Row): string => cells.filter((cell) => !isBlank(cell)).join(' ');
export const isCount = (row: Row): boolean => widthOf(row) === 1 && /^\d+$/.test(row.cells[0] as string);
const isFence = ({ cells }: Row): boolean => /^(```|~~~)/.test(cells[0] ?? '') && !cells.some(isFigure);
export const isAside = (row: Row): boolean => isRule(row) || isFence(row) || isComment(row);

/** A job may be called "#1". Between delimiters, so may any job: only a line with no other cell is a comment. */
function isComment(row: Row): boolean {
  const [first = ''] = row.cells;
  return first.startsWith('#') && (row.text === undefined ? widthOf(row) === 1 : !/^#\d/.test(first));
}

/** The label and the value of a row such as `Quantum,2` or `Q = 2`. */
export function quantumIn(row: Row): [label: string, value: string] | undefined {
  const [, label, value = ''] =
    QUANTUM.exec(
      textOfRow(row)
        .slice(0, 200)
        .replace(/ (time )?units?$/i, ''),
    ) ?? [];
  return label && isFigure(value) ? [label, value] : undefined;
}

export class Table {
  readonly heading: Heading;
  /** The first few jobs. */
  readonly sample: Row[] = [];
  /** The rows that the last walk left out, and those above the header. Rules and fences are not worth a mention. */
  leftOut: Row[] = [];
  private after: number;
  private readonly bursts: readonly number[];
  private readonly name: number;

  constructor(heading: Heading) {
    this.heading = heading;
    this.after = heading.line;
    this.bursts = heading.headers.flatMap((header, index) => (roleOf(header) === 'burst' ? index : []));
    this.name = heading.headers.findIndex((header) => roleOf(header) === 'name');
    this.skipCount();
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
      if (row.line <= line) return true;
      // Most rows end in a digit, and no rule, fence or sentence does.
      const isPlain = /\d$/.test(row.cells.at(-1) as string);
      if (!isPlain && isRule(row)) return true;
      if (!isPlain && isFenced && isFence(row)) return (hasEnded = true);
      const isProse = grid.layout === 'markdown' && row.cells.length === 1 && headers.length > 1;
      const isText = hasEnded || isProse || isComment(row) || (!isPlain && this.isSentence(row));
      if (row.line <= this.after || isText || this.isLabelled(row))
        return this.leftOut.push(row) <= MAX_THREADS || this.tooMany(row);
      return ++count > MAX_THREADS ? this.tooMany(row) : visit(spacedRow(row, headers.length));
    });
    return count;
  }

  private tooMany(row: Row): never {
    throw limitFault(placeOf(row), MAX_THREADS, 'threads');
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
    const [first = '', name = ''] = [row.cells[0] || row.cells.find(Boolean), row.cells[Math.max(0, this.name)]];
    if (!ANY_LABEL.test(first) && (name === first || !ANY_LABEL.test(name))) return false;
    const { headers, below, grid } = this.heading;
    const filled = ({ cells }: Row): number => cells.filter((cell) => !isBlank(cell)).length;
    const isFull = (): boolean =>
      below.some((each) => !quantumIn(each) && this.hasBurst(each) && filled(each) <= filled(row));
    if (quantumIn(row))
      return !/^q$/i.test(first) || !this.hasBurst(row) || !(filled(row) === headers.length || isFull());
    const words = row.text !== undefined && this.name <= 0 && row.cells.length !== headers.length && row.text.trim();
    const label = words
      ? words.replace(/(\s+[-\d.,]+( ?\p{L}{1,3})?)+$/u, '')
      : name === '' || isFigure(name)
        ? first
        : name;
    // In English, this one is a likely name for a job.
    if (/^media$/i.test(label))
      return headers.some((header) => /spanish|portuguese/.test(meaningOf(header)?.group ?? ''));
    return (
      SUMMARY.test(label) ||
      SWITCH_COST.test(label) ||
      (MAYBE_SUMMARY.test(label) && grid.layout !== 'given' && !this.hasBurst(row))
    );
  }

  private skipCount(): void {
    const { below, line, place } = this.heading;
    const [first] = below;
    if (first === undefined || !isCount(first) || (this.bursts[0] === 0 && place !== '--columns')) return;
    this.after = first.line;
    const [stated, count] = [Number(first.cells[0]), this.each(() => true)];
    const isOneColumn = below.every((row) => widthOf(row) === 1);
    if (isOneColumn && stated !== count) this.after = line;
    if (isOneColumn === (stated !== count)) return;
    const problem = isOneColumn
      ? `${stated} could be a job or the number of jobs; put a header line such as "burst" above the first job`
      : `a lone number should be the number of jobs, but it is ${stated} and ${count} follow`;
    throw new WorkloadError(placeOf(first), problem);
  }
}
