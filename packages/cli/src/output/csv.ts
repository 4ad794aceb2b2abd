import Papa from 'papaparse';
import { oneLine, say } from './terminal.js';

/** Text that a spreadsheet would take for a formula gets a leading apostrophe. */
export function sayCsv(rows: readonly (readonly (string | number | null)[])[]): void {
  for (const row of rows) {
    const cells = row.map((cell) => (typeof cell === 'string' ? oneLine(cell) : cell));
    say(Papa.unparse([cells], { escapeFormulae: /^\s*[=+\-@]/, quotes: (cell) => /;/.test(String(cell)) }));
  }
}
