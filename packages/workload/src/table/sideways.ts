import { show, WorkloadError } from '../error.js';
import { isFigure } from './figures.js';
import { isRule, SAMPLE_ROWS, widthOf, type Grid, type Row } from './grid.js';
import { measuresOf } from './header-cells.js';
import { roleOf } from './meaning.js';

// Part of stage 2: a table with its jobs across and its fields down.

/** The grid turned upright, if two or more figures follow a label. The rows that are no part of it are `beside`. */
export function turned({ sample, each }: Grid): { labels: string[]; rows(): Row[]; beside: Row[] } | undefined {
  if (sample.length === SAMPLE_ROWS) return undefined;
  const lines: Row[] = [];
  each((row) => isRule(row) || lines.push(row) < SAMPLE_ROWS);
  const margin = Math.min(
    ...lines.filter((row) => row.cells.some(isFigure)).map(({ cells }) => cells.findIndex(Boolean)),
  );
  const cut = lines.map((row) => (row.text === undefined ? row.cells.slice(margin, widthOf(row)) : labelled(row.text)));
  const ofFigures = cut.filter(([label = '', ...rest]) => !isFigure(label) && rest.length > 1 && rest.every(isFigure));
  const width = (ofFigures.find(([label = '']) => roleOf(label) === 'burst') ?? ofFigures[0])?.length;
  if (width === undefined || lines.length === SAMPLE_ROWS) return undefined;
  const [fields, beside]: [(readonly string[])[], Row[]] = [[], []];
  for (const [index, row] of lines.entries()) {
    const cells = cut[index] as string[];
    // Between spaces, names show where their label ends only by their count, and may have none.
    const names = row.text !== undefined && cells.length === 1 ? row.cells.slice(1 - width) : [];
    const label = row.cells.slice(0, 1 - width).join(' ');
    if (names.length === width - 1 && (label === '' || roleOf(label))) fields.push([label, ...names]);
    else if (cells.length === width || (cells.length > 1 && (roleOf(cells[0] as string) ?? 'queue') !== 'queue'))
      fields.push(cells);
    else beside.push(row);
  }
  const labels = fields.map(([label = ''], index) => label || (index === 0 ? 'name' : ''));
  function rows(): Row[] {
    const misfit = fields.find(({ length }) => length > Number(width) || (length !== width && lines[0]?.text));
    if (misfit)
      throw new WorkloadError('', `expected ${Number(width) - 1} cells after ${show(misfit[0])}, one for each job`);
    const job = (line: number): Row => ({
      line,
      place: `job ${line}`,
      cells: fields.map((cells) => cells[line] ?? ''),
    });
    return Array.from({ length: Number(width) - 1 }, (_, index) => job(index + 1));
  }
  return { labels, rows, beside };
}

/** The words before the first figure are one cell. */
function labelled(text: string): string[] {
  const words = measuresOf(text);
  const first = words.findIndex(isFigure);
  return first < 0 ? [text] : [words.slice(0, first).join(' '), ...words.slice(first)];
}
