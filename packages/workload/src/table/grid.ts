import Papa from 'papaparse';
import { MAX_COLUMNS } from '../check/limits.js';
import { isMapping } from '../check/shapes.js';

// Stage 1: text, or a JSON list, to a grid of cells. The command turns a spreadsheet into text.

export interface Row {
  readonly line: number;
  readonly cells: readonly string[];
  /** The line itself, where spaces set the cells apart: there is more than one way to cut it. */
  readonly text?: string;
  /** For messages, if the row is no line of the file. */
  readonly place?: string;
  /** What is wrong with it. That counts only if its grid is the one chosen. */
  readonly fault?: string;
}

export interface Grid {
  /** What sets cells apart. */
  readonly layout: ',' | ';' | '\t' | '|' | 'markdown' | 'spaces' | 'json';
  /** The first rows, which are enough to tell the layout and the header. */
  readonly sample: readonly Row[];
  /** Whether no digit has a decimal mark or a unit after it. */
  readonly isPlain?: boolean;
  /** Walks the rows that are not blank, until `visit` returns `false`. That costs less than keeping a million. */
  each(visit: (row: Row) => unknown): void;
}

/** A table that had to be rearranged to give each job a row. `above` is all that is no part of it. */
export type Rearranged = { layout: Grid['layout']; place: string; headers: string[]; rows: Row[]; above: Row[] };

export const SAMPLE_ROWS = 60;
const MARKDOWN_RULE = /^(?=.*[|┼])(?=.*[-─])[-+:|\u2500-\u257f \t]+$/m;
/** All of a `tabular` but its cells and the & between them. */
const LATEX = /(?<!\\)%.*|\\(begin|end)(\{[^&\n]*\}|\[\w+!?\])+|\\(hline|\w+rule|(text|math)\w*|[\\ ,])|[${}~]/g;

export const placeOf = ({ line, place }: Row): string => place ?? `line ${line}`;
export const widthOf = ({ cells }: Pick<Row, 'cells'>): number => cells.findLastIndex(Boolean) + 1;
/** A line that is drawn, such as `|---|:-:|` or `=====`. */
export const isRule = ({ cells }: Row): boolean => cells.every((cell) => /^[-=+:|\u2500-\u257f\s]*$/.test(cell));

/** One grid for each layout that the text may have. Only the table in it can tell which is right. */
export function gridsOf(source: string, needsHeader: boolean): Grid[] {
  const text = /&.*\\\\\s/.test(source.slice(0, 2 ** 12)) ? source.replace(LATEX, '').replaceAll('&', '|') : source;
  const start = text.slice(0, text.search(/\S/) + 2 ** 16);
  const isMarkdown = (needsHeader ? MARKDOWN_RULE : /^[ \t]*[|│]/m).test(start);
  // A table of one column counts as commas.
  const delimiters = ([',', ';', '\t', '|'] as const).filter((each) => each === ',' || start.includes(each));
  return [...(isMarkdown ? ['markdown' as const] : []), ...delimiters, 'spaces' as const].map((layout) => {
    const sample: Row[] = [];
    eachRow(start, layout, (row) => sample.push(row) < SAMPLE_ROWS);
    const isPlain = layout.length === 1 && !new RegExp(`\\d[^\\S\\n]*[^\\d\\s${layout}]`).test(text);
    return { layout, sample, isPlain, each: (visit) => eachRow(text, layout, visit) };
  });
}

/** A list of flat objects, alone or as an object's one such list. */
export function listIn(data: unknown): Rearranged | undefined {
  const isFlat = (item: unknown): boolean => isMapping(item) && Object.values(item).every((v) => Object(v) !== v);
  const isList = (list: unknown): list is object[] => Array.isArray(list) && list.length > 0 && list.every(isFlat);
  const entries = Object.entries(isMapping(data) && !('threads' in data) ? data : { data });
  const [items, another] = entries.map(([, value]) => value).filter(isList);
  if (!items || another) return undefined;
  const keys = [...new Set(items.flatMap((item) => Object.keys(item)))].slice(0, MAX_COLUMNS + 1);
  const textOf = (value: unknown): string => (Object(value) === value ? '' : `${(value ?? '') as string}`.trim());
  const cellsIn = (item: object): string[] => keys.map((key) => textOf(item[key as keyof object]));
  const rows = items.map((item, index) => ({ line: index + 1, place: `item ${index + 1}`, cells: cellsIn(item) }));
  const others = entries.filter(([, value]) => value !== items);
  const above = others.map(([key, value]) => ({ line: 0, place: 'a key', cells: [key, textOf(value)] }));
  return { layout: 'json', place: 'the keys', headers: keys, rows, above };
}

function eachRow(source: string, layout: Grid['layout'], visit: (row: Row) => unknown): void {
  // Most quotes hold no delimiter, quote or line's end, and need no parser.
  const simple = new RegExp(`(?<=^|[\\n${layout}])"([^"\\n${layout}]*)"(?=$|[\\n${layout}])`, 'g');
  const text = layout.length === 1 && source.includes('"') ? source.replace(simple, '$1') : source;
  if (layout.length === 1 && text.includes('"')) return eachQuotedRow(source, layout, visit);
  for (let start = 0, end, line = 1; start < text.length; start = end + 1, line++) {
    end = text.indexOf('\n', start);
    if (end < 0) end = text.length;
    const own = text.slice(start, end);
    const cells = layout === 'spaces' ? wordsOf(own) : layout === 'markdown' ? markdownCells(own) : cut(own, layout);
    if (cells.some(Boolean) && visit({ line, cells, text: layout === 'spaces' ? own : undefined }) === false) return;
  }
}

/** On lines this short, `split` takes longer to start than this takes to finish. */
function cut(text: string, delimiter: string): string[] {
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

function markdownCells(text: string): string[] {
  const inside = text.trim().replace(/^[|│]|(?<!\\)[|│]$/g, '');
  if (!/[\\│<*`$]/.test(inside)) return cut(inside, '|');
  const cells = inside.replace(/\s*<br ?\/?>\s*/g, ' ').split(/(?<!\\)[|│]/);
  return cells.map((cell) => cell.trim().replace(/\\(\|)|^(\*\*|`|\$)(.+)\2$/g, '$1$3'));
}

function eachQuotedRow(text: string, delimiter: string, visit: (row: Row) => unknown): void {
  // The parser sees a quote only at a cell's very start. Quoted cells are matched whole, so their insides are safe.
  const quotedCell = new RegExp(`(?<=^|[\\n${delimiter}]) *("[^"]*(?:""[^"]*)*")`, 'g');
  let line = 1;
  Papa.parse<string[]>(text.includes(' "') ? text.replace(quotedCell, '$1') : text, {
    delimiter,
    newline: '\n',
    step({ data, errors: [error] }, parser) {
      const cells = data.map((cell) => cell.trim());
      const fault = error && `${error.message.toLowerCase()}; expected a closing quote at the cell's end`;
      if ((fault || cells.some(Boolean)) && visit({ line, cells, fault }) === false) parser.abort();
      line += data.some((cell) => cell.includes('\n')) ? data.join().split('\n').length : 1;
    },
  });
}
