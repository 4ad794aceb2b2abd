import { limitFault } from '../check/cost.js';
import { MAX_THREADS } from '../check/limits.js';
import { WorkloadError } from '../error.js';
import { roleOf } from './headers.js';
import { isComment, isCount, type Heading } from './heading.js';
import { isNumber } from './numbers.js';
import { eachRow, isFence, isRule, widthOf, type Row } from './rows.js';
import { spacedRow } from './spaced.js';

/** The rows that are jobs. Each walk goes through the text again, which costs less than keeping them. */
export class Body {
  private readonly text: string;
  private readonly heading: Heading;
  private after: number;
  /** The lines below the header that the last walk left out, rules and fences aside. */
  private ignored: number[] = [];

  constructor(text: string, heading: Heading) {
    this.text = text;
    this.heading = heading;
    this.after = heading.line;
    this.skipCount();
    // Counting is quick, and making a million jobs only to refuse the next is not.
    if (countLines(text) - this.after > MAX_THREADS) this.count();
  }

  each(visit: (row: Row) => void): void {
    const { layout, headers, above } = this.heading;
    const isFenced = above.filter(isFence).length % 2 === 1;
    const bursts = headers.flatMap((header, index) => (roleOf(header) === 'burst' ? index : []));
    let hasEnded = false;
    this.ignored = [];
    eachRow(this.text, layout, (row) => {
      if (row.fault) throw row.fault;
      if (row.line <= this.after) return;
      // Most rows end in a digit, and no rule or fence does.
      if (!/\d$/.test(row.cells.at(-1) as string)) {
        if (isRule(row)) return;
        if (isFenced && isFence(row)) return void (hasEnded = true);
        if (isSentence(row, bursts)) return void this.ignored.push(row.line);
      }
      const isProse = layout === 'markdown' && row.cells.length === 1 && headers.length > 1;
      if (hasEnded || isProse || isComment(row)) this.ignored.push(row.line);
      else visit(spacedRow(row, headers.length));
    });
  }

  /** What was left out, once there has been a walk. */
  notes(): string[] {
    const { above, line, place } = this.heading;
    const lines = (count: number): string => (count === 1 ? 'the line' : `${count} lines`);
    const titles = above.filter((row) => !isFence(row) && !isRule(row)).length;
    const start = place === '--columns' ? `line ${line + 1}` : `the header on line ${line}`;
    const [first] = this.ignored;
    const { length } = this.ignored;
    return [
      titles > 0 && `ignored ${lines(titles)} above ${start}`,
      this.after > line && `skipped line ${this.after}, which gives the number of jobs`,
      length === 1 && `ignored line ${first}, which is a comment or is outside the table`,
      length > 1 && `ignored ${length} lines that are comments or are outside the table, the first on line ${first}`,
    ].filter((note) => note !== false);
  }

  private count(): number {
    let count = 0;
    this.each(({ line }) => {
      if (++count > MAX_THREADS) throw limitFault(`line ${line}`, MAX_THREADS, 'threads');
    });
    return count;
  }

  private skipCount(): void {
    const { headers, below, place } = this.heading;
    const [first] = below;
    const couldBeJob = roleOf(headers[0] ?? '') === 'burst';
    if (first === undefined || !isCount(first) || (couldBeJob && place !== '--columns')) return;
    this.after = first.line;
    const [stated, count] = [Number(first.cells[0]), this.count()];
    const isOneColumn = below.every((row) => widthOf(row) === 1);
    const refuse = (problem: string): never => {
      throw new WorkloadError(`line ${first.line}`, problem);
    };
    if (stated === count && isOneColumn)
      refuse(`${stated} could be a job or the number of jobs; put a header line such as "burst" above the first job`);
    if (stated === count) return;
    if (!isOneColumn) refuse(`a lone number should be the number of jobs, but it is ${stated} and ${count} follow`);
    this.after = this.heading.line;
  }
}

/** A question's text around its table. With a figure where the burst goes, it may be a job at fault. */
function isSentence({ cells, text }: Row, bursts: readonly number[]): boolean {
  if (!/[.?:]$/.test(cells.findLast(Boolean) ?? '')) return false;
  if (bursts.some((index) => /^\W?\d/.test(cells[index] ?? ''))) return false;
  // Between delimiters, a job with no burst may end in a remark.
  if (text === undefined && (!cells[0]?.includes(' ') || cells.some(isNumber))) return false;
  return Number(cells.join(' ').match(/\p{L}{2,}/gu)?.length) >= 4;
}

function countLines(text: string): number {
  let count = text.endsWith('\n') ? 0 : 1;
  for (let at = text.indexOf('\n'); at >= 0; at = text.indexOf('\n', at + 1)) count++;
  return count;
}
