import Papa from 'papaparse';
import { WorkloadError } from '../error.js';
import { isNumber } from './numbers.js';

export interface Row {
  readonly line: number;
  readonly cells: readonly string[];
  /** The line itself, where spaces set the cells apart: there is more than one way to cut it. */
  readonly text?: string;
  /** Set if its quotes do not pair up. */
  readonly fault?: WorkloadError;
}

/** What sets cells apart. */
export type Layout = ',' | ';' | '\t' | '|' | 'markdown' | 'spaces';

/** Returning `false` stops the walk. */
export type Visitor = (row: Row) => unknown;

/** Walks the rows that are not blank, with their cells trimmed. None is kept, since there may be a million. */
export function eachRow(text: string, layout: Layout, visit: Visitor): void {
  const hasQuotes = layout.length === 1 && text.includes('"');
  for (let start = 0, line = 1; start < text.length; line++) {
    const newline = text.indexOf('\n', start);
    const end = newline < 0 ? text.length : newline;
    const row = rowOf(text.slice(start, end), line, layout);
    if (hasQuotes && !unquote(row.cells)) return eachQuotedRow(text.slice(start), line, layout, visit);
    if (row.cells.some(Boolean) && visit(row) === false) return;
    start = end + 1;
  }
}

const trim = (cell: string): string => cell.trim();

function rowOf(text: string, line: number, layout: Layout): Row & { readonly cells: string[] } {
  if (layout === 'spaces') return { line, cells: wordsOf(text), text };
  return { line, cells: layout === 'markdown' ? markdownCells(text) : cellsOf(text, layout) };
}

/** On lines this short, `split` takes longer to start than this takes to finish. */
function cellsOf(text: string, delimiter: string): string[] {
  const cells: string[] = [];
  let start = 0;
  for (let end; (end = text.indexOf(delimiter, start)) >= 0; start = end + 1) cells.push(text.slice(start, end).trim());
  cells.push(text.slice(start).trim());
  return cells;
}

/** Quotes keep words together. */
export function wordsOf(text: string): string[] {
  if (!text.includes('"')) return text.match(/\S+/g) ?? [];
  return Array.from(text.matchAll(/"([^"]*)"(?!\S)|\S+/g), ([word, quoted]) => quoted ?? word);
}

/** Cut only at tabs and runs of spaces, so that a cell may have several words. */
export const fieldsOf = (text: string): string[] => text.trim().split(/\s{2,}|\t/);

function markdownCells(text: string): string[] {
  const inside = text.trim().replace(/^[|│]|(?<!\\)[|│]$/g, '');
  if (!/[\\│<*`$]/.test(inside)) return cellsOf(inside, '|');
  return inside.split(/(?<!\\)[|│]/).map((cell) =>
    cell
      .trim()
      .replaceAll('\\|', '|')
      .replace(/\s*<br ?\/?>\s*/g, ' ')
      .replace(/^(\*\*|`|\$)(.+)\1$/, '$2'),
  );
}

/** Takes the quotes off cells, unless one has a delimiter, a quote or a line's end inside, which needs the parser. */
function unquote(cells: string[]): boolean {
  return cells.every((cell, index) => {
    if (!cell.startsWith('"')) return true;
    cells[index] = cell.slice(1, -1).trim();
    return cell.length > 1 && cell.indexOf('"', 1) === cell.length - 1;
  });
}

function eachQuotedRow(text: string, line: number, delimiter: string, visit: Visitor): void {
  Papa.parse<string[]>(withoutSpaceBeforeQuotes(text, delimiter), {
    delimiter,
    newline: '\n',
    step({ data, errors: [error] }, parser) {
      const cells = data.map(trim);
      const row = error ? { line, cells, fault: quoteFault(line, error.message) } : { line, cells };
      if ((error || cells.some(Boolean)) && visit(row) === false) parser.abort();
      line++;
      for (const cell of data) if (cell.includes('\n')) line += cell.split('\n').length - 1;
    },
  });
}

function quoteFault(line: number, message: string): WorkloadError {
  return new WorkloadError(`line ${line}`, `${message.toLowerCase()}; expected a closing quote at the cell's end`);
}

/** The parser sees a quote only at a cell's very start. Quoted cells are matched whole, so their insides are safe. */
function withoutSpaceBeforeQuotes(text: string, delimiter: string): string {
  if (!text.includes(' "')) return text;
  return text.replace(new RegExp(`(?<=^|[\\n${delimiter}]) *("[^"]*(?:""[^"]*)*")`, 'g'), '$1');
}

const SAMPLE_ROWS = 60;

/** The first rows, which are enough to tell the layout and the header. */
export function sampleOf(text: string, layout: Layout): Row[] {
  const rows: Row[] = [];
  eachRow(text.slice(0, 2 ** 16), layout, (row) => rows.push(row) < SAMPLE_ROWS);
  return rows;
}

/** A line that is drawn, such as `|---|:-:|` or `=====`. */
export const isRule = ({ cells }: Row): boolean => cells.every((cell) => /^[-=+:|\u2500-\u257f\s]*$/.test(cell));
export const isFence = ({ cells }: Row): boolean => /^(```|~~~)/.test(cells[0] ?? '') && !cells.some(isNumber);
export const widthOf = ({ cells }: Row): number => cells.findLastIndex(Boolean) + 1;
