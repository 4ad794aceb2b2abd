import { PRI_MAX, PRI_MIN } from '@pintos-ts/kernel-core';
import { check } from '../check/check.js';
import type { ThreadData } from '../data.js';
import { show, WorkloadError, type Path } from '../error.js';
import type { Plan } from '../plan.js';
import { readGrid, type Grid, type Row } from './grid.js';
import { assignColumns, type Columns, type Role } from './headers.js';
import { numberReader } from './numbers.js';

const NUMERIC = ['arrival', 'burst', 'priority', 'nice', 'tickets'] as const;

/** A job table: one job a row, each a single `run`. */
export function readTable(
  text: string,
  lowerIsHigher: boolean,
  notes: string[],
): { plan: Plan; hasPriorities: boolean } {
  const grid = readGrid(text, notes);
  const { header, rows } = grid;
  const columns = assignColumns(header.cells, `line ${header.line}`, notes);
  if (rows.length === 0) throw new WorkloadError(`line ${header.line}`, 'expected at least one job below the header');

  const cell = (row: Row, role: Role): string => row.cells[columns[role] ?? -1] ?? '';
  const place = (row: Row, role?: Role): string =>
    `line ${row.line}${role && role in columns ? `, column ${show(cell(header, role))}` : ''}`;
  const readNumber = numberReader(
    rows.flatMap((row) => [cell(row, 'arrival'), cell(row, 'burst')]),
    grid.delimiter,
  );
  const defaulted = new Map<Role, Row>();

  const threads = rows.map((row, index): ThreadData => {
    checkWidth(grid, row);
    const [arrival, burst, priority, nice, tickets] = NUMERIC.map((role) => {
      if (role === 'burst' || cell(row, role) !== '') return readNumber(cell(row, role), () => place(row, role));
      if (role in columns && !defaulted.has(role)) defaulted.set(role, row);
      return undefined;
    });
    // One that is out of range stays as typed, so that the error shows what the file has.
    const flips =
      lowerIsHigher && Number.isInteger(priority) && Number(priority) >= PRI_MIN && Number(priority) <= PRI_MAX;
    return {
      name: 'name' in columns ? cell(row, 'name') : `P${index + 1}`,
      arrival,
      priority: flips ? PRI_MAX - Number(priority) : priority,
      nice,
      params: tickets === undefined ? undefined : { tickets },
      steps: [{ run: burst as number }],
    };
  });
  for (const [role, row] of defaulted) notes.push(`empty ${role} cells take the default, first on line ${row.line}`);
  refuseSummaryRow(threads, rows, columns);

  try {
    return { plan: check({ threads }), hasPriorities: 'priority' in columns };
  } catch (error) {
    if (!(error instanceof WorkloadError) || !error.path) throw error;
    throw new WorkloadError(place(rows[error.path[1] as number] as Row, roleAt(error.path)), error.problem);
  }
}

function roleAt(path: Path): Role | undefined {
  const key = path.at(-1);
  return key === 'run' ? 'burst' : typeof key === 'string' ? (key as Role) : undefined;
}

function checkWidth({ header, delimiter }: Grid, row: Row): void {
  const width = header.cells.findLastIndex(Boolean) + 1;
  const used = row.cells.findLastIndex(Boolean) + 1;
  if (used <= width) return;
  const hint = delimiter === ',' ? '. A cell with a comma in it, a decimal comma too, needs quotes' : '';
  throw new WorkloadError(
    `line ${row.line}`,
    `expected at most ${width} cells, as in the header, but got ${used}${hint}`,
  );
}

/** A spreadsheet's "Total" line would otherwise run as one more job. */
function refuseSummaryRow(threads: readonly ThreadData[], rows: readonly Row[], columns: Columns): void {
  const burstOf = ({ steps }: ThreadData): number => (steps[0] as { run: number }).run;
  let sum = 0;
  for (const [index, thread] of threads.entries()) {
    const isLabelled = index > 1 && 'name' in columns && /^(totals?|sum|average|avg|mean):?$/i.test(thread.name);
    if (isLabelled && [sum, sum / index].some((figure) => Math.abs(figure - burstOf(thread)) < 0.051)) {
      throw new WorkloadError(
        `line ${rows[index]?.line}`,
        `${show(thread.name)} looks like a summary, not a job; remove or rename it`,
      );
    }
    sum += burstOf(thread);
  }
}
