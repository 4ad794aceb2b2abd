import Papa from 'papaparse';
import { MAX_THREADS } from '../check/limits.js';
import { show, WorkloadError } from '../error.js';
import { roleOf } from './headers.js';

export interface Row {
  readonly line: number;
  readonly cells: readonly string[];
}

export interface Grid {
  readonly delimiter: string;
  readonly header: Row;
  /** The rows below the header that are not blank. */
  readonly rows: readonly Row[];
}

const DELIMITERS = [',', ';', '\t', '|'];
const ROWS_TO_SEARCH = 50;

/** Splits a table into cells. The delimiter and the header row are those that give the most known headers. */
export function readGrid(text: string, notes: string[]): Grid {
  let best: { delimiter: string; header: Row; score: number } | undefined;
  for (const delimiter of DELIMITERS) {
    for (const header of split(text.slice(0, 2 ** 16), delimiter, ROWS_TO_SEARCH).rows) {
      const roles = new Set(header.cells.flatMap((cell) => roleOf(cell) ?? []));
      const score = roles.size + (roles.has('burst') ? 1 : 0);
      if (score > (best?.score ?? 0)) best = { delimiter, header, score };
    }
  }
  if (!best) {
    throw new WorkloadError(
      'line 1',
      `expected a header row such as "name,arrival,burst", split by commas, semicolons or tabs; got ${show(text.trim().split('\n', 1)[0])}`,
    );
  }
  const { delimiter, header } = best;
  // One row past the limit is enough for the checker to refuse the table.
  const { rows, fault } = split(text, delimiter, ROWS_TO_SEARCH + MAX_THREADS + 1);
  if (fault) throw fault;
  const above = rows.filter(({ line }) => line < header.line).length;
  if (above > 0)
    notes.push(`ignored ${above === 1 ? 'the line' : `${above} lines`} above the header on line ${header.line}`);
  return { delimiter, header, rows: rows.slice(above + 1) };
}

function split(text: string, delimiter: string, most: number): { rows: Row[]; fault?: WorkloadError } {
  const rows: Row[] = [];
  let fault: WorkloadError | undefined;
  let line = 1;
  Papa.parse<string[]>(withoutSpaceBeforeQuotes(text, delimiter), {
    delimiter,
    newline: '\n',
    step({ data, errors: [error] }, parser) {
      if (error)
        fault ??= new WorkloadError(
          `line ${line}`,
          `${error.message.toLowerCase()}; expected a closing quote at the cell's end`,
        );
      const cells = data.map((cell) => cell.trim());
      if (cells.some(Boolean)) rows.push({ line, cells });
      line += data.join('').split('\n').length;
      if (rows.length >= most) parser.abort();
    },
  });
  return { rows, fault };
}

/** The parser sees a quote only at a cell's very start. Quoted cells are matched whole, so their insides are safe. */
function withoutSpaceBeforeQuotes(text: string, delimiter: string): string {
  if (!text.includes(' "')) return text;
  return text.replace(new RegExp(`(?<=^|[\\n${delimiter}]) *("[^"]*(?:""[^"]*)*")`, 'g'), '$1');
}
