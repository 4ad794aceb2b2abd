import Papa from 'papaparse';
import { isMapping } from '../check/shapes.js';

// Stage 1: text, or a JSON list, to a grid of cells. The command turns a spreadsheet into text.

export interface Row {
  readonly line: number;
  /** Trimmed. */
  readonly cells: readonly string[];
  /** The line itself, where spaces set the cells apart: there is more than one way to cut it. */
  readonly text?: string;
  /** For messages, if the row is no line of the file. */
  readonly place?: string;
  /** Set if its quotes do not pair up. */
  readonly fault?: string;
}

/** What sets cells apart. */
export type Layout = ',' | ';' | '\t' | '|' | 'markdown' | 'spaces' | 'given';
/** Returning `false` stops the walk. */
type Visitor = (row: Row) => unknown;

export interface Grid {
  readonly layout: Layout;
  /** The first rows, which are enough to tell the layout and the header. */
  readonly sample: readonly Row[];
  /** Walks the rows that are not blank. Text is cut anew each time, which costs less than keeping a million rows. */
  each(visit: Visitor): void;
}

export const SAMPLE_ROWS = 60;
const MARKDOWN_RULE = /^(?=.*[|┼])(?=.*[-─])[-+:|\u2500-\u257f \t]+$/m;

export const placeOf = ({ line, place }: Row): string => place ?? `line ${line}`;
export const widthOf = ({ cells }: Row): number => cells.findLastIndex(Boolean) + 1;
/** A line that is drawn, such as `|---|:-:|` or `=====`. */
export const isRule = ({ cells }: Row): boolean => cells.every((cell) => /^[-=+:|\u2500-\u257f\s]*$/.test(cell));

/** One grid for each layout that the text may have. Only the table in it can tell which is right. */
export function gridsOf(text: string, needsHeader: boolean): Grid[] {
  const start = text.slice(0, text.search(/\S/) + 2 ** 16);
  const isMarkdown = (needsHeader ? MARKDOWN_RULE : /^[ \t]*[|│]/m).test(start);
  const delimiters = ([';', '\t', '|'] as const).filter((delimiter) => start.includes(delimiter));
  // A table of one column counts as commas.
  const layouts: Layout[] = [...(isMarkdown ? ['markdown' as const] : []), ',', ...delimiters, 'spaces'];
  return layouts.map((layout) => {
    const sample: Row[] = [];
    eachRow(start, layout, (row) => sample.push(row) < SAMPLE_ROWS);
    return { layout, sample, each: (visit) => eachRow(text, layout, visit) };
  });
}

export function gridOfRows(rows: readonly Row[]): Grid {
  return {
    layout: 'given',
    sample: rows.slice(0, SAMPLE_ROWS),
    each: (visit) => void rows.every((row) => visit(row) !== false),
  };
}

export type List = { readonly items: readonly object[]; readonly beside: Row[] };

/** A list of flat objects, alone or as an object's one such list. That object's other keys are beside the table. */
export function listIn(data: unknown): List | undefined {
  const isFlat = (item: unknown): boolean =>
    isMapping(item) && Object.values(item).every((value) => Object(value) !== value);
  const isList = (list: unknown): list is Record<string, unknown>[] =>
    Array.isArray(list) && list.length > 0 && list.every(isFlat);
  if (isList(data)) return { items: data, beside: [] };
  if (!isMapping(data) || 'threads' in data) return undefined;
  const [items, another] = Object.values(data).filter(isList);
  const others = Object.entries(data).filter(([, value]) => value !== items);
  const beside = others.map(([key, value]) => ({ line: 0, place: 'a key', cells: [key, textOf(value)] }));
  return items && !another ? { items, beside } : undefined;
}

export const textOf = (value: unknown): string =>
  typeof value === 'object' ? '' : `${(value ?? '') as string}`.trim();

function eachRow(text: string, layout: Layout, visit: Visitor): void {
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
      const cells = data.map((cell) => cell.trim());
      const fault = error && `${error.message.toLowerCase()}; expected a closing quote at the cell's end`;
      if ((fault || cells.some(Boolean)) && visit({ line, cells, fault }) === false) parser.abort();
      line++;
      for (const cell of data) if (cell.includes('\n')) line += cell.split('\n').length - 1;
    },
  });
}

/** The parser sees a quote only at a cell's very start. Quoted cells are matched whole, so their insides are safe. */
function withoutSpaceBeforeQuotes(text: string, delimiter: string): string {
  if (!text.includes(' "')) return text;
  return text.replace(new RegExp(`(?<=^|[\\n${delimiter}]) *("[^"]*(?:""[^"]*)*")`, 'g'), '$1');
}
