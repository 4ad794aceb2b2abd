import Papa from 'papaparse';
import { oneLine, say } from './terminal.js';

type Cell = string | number | null;

/** Text that a spreadsheet would take for a formula gets a leading apostrophe. */
export function sayCsv(rows: readonly (readonly Cell[])[]): void {
  for (const row of rows) say(row.every(needsNoCare) ? row.join(',') : carefulLine(row));
}

/** The library takes microseconds a row, and most rows have only numbers and plain names. */
const needsNoCare = (cell: Cell): boolean => typeof cell !== 'string' || /^\w[\w.-]*$/.test(cell);

function carefulLine(row: readonly Cell[]): string {
  const cells = row.map((cell) => (typeof cell === 'string' ? oneLine(cell) : cell));
  return Papa.unparse([cells], { escapeFormulae: /^\s*[=+\-@]/, quotes: (cell) => /;/.test(String(cell)) });
}
