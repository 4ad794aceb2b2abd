import { busyTime } from '../analyse/cpus.js';
import type { History } from '../analyse/history.js';
import { busiest, cpuTimeOf, type Lane } from '../analyse/lane.js';
import { counted } from '../words/format.js';
import type { Grid } from './cells.js';
import { cpuCells, migrationCells } from './cpu-rows.js';
import type { Cell } from './marks.js';
import type { Scale } from './scale.js';
import { crowdCells, jobCells, threadCells } from './thread-rows.js';

/** They stand for threads in the CPUs' rows. X and Z would read as marks. */
const LETTERS = 'ABCDEFGHIJKLMNOPQRSTUVWY';

/** Its cells come later, because the labels decide how many columns are left. */
export interface Row {
  readonly label: string;
  /** A part of 1, for the column headed "CPU". */
  readonly share?: number;
  readonly cells: (grid: Grid) => Cell[];
}

/** The rows of one run: its CPUs if it has several, and then its threads. */
export function rowsOf(history: History, unit: Scale['unit'], mostLanes: number): Row[] {
  const { events, lanes, cpus, log } = history;
  const shown = busiest(events, lanes, lanes.length > mostLanes ? mostLanes / 2 : mostLanes);
  const others = lanes.filter((lane) => !shown.includes(lane));
  const letters = new Map(shown.map(({ id }, place) => [id, LETTERS.charAt(place)]));
  const labelOf = (thread: number, name: string): string =>
    log.cpus > 1 ? `${letters.get(thread) ?? ' '} ${name}` : name;
  const timeOf = (some: readonly Lane[]): number => some.reduce((sum, lane) => sum + cpuTimeOf(events, lane), 0);
  const total = timeOf(lanes) || 1;

  const rows: Row[] = [];
  for (const cpu of log.cpus > 1 ? cpus : []) {
    const share = busyTime(events, cpu) / (log.end || 1);
    rows.push({ label: `CPU ${cpu.id}`, share, cells: (grid) => cpuCells(history, grid, cpu, letters) });
  }
  if (history.migrations.length > 0)
    rows.push({ label: 'migrated', cells: (grid) => migrationCells(history, grid, letters) });
  for (const lane of shown) {
    const label = labelOf(lane.id, history.thread(lane.id));
    rows.push({ label, share: timeOf([lane]) / total, cells: (grid) => threadCells(history, grid, lane) });
    const jobs = history.jobs.get(lane.id);
    if (jobs && unit === 'tick') rows.push({ label: '', cells: (grid) => jobCells(history, grid, jobs) });
  }
  if (others.length > 0) {
    const label = labelOf(0, counted(others.length, 'other'));
    rows.push({ label, share: timeOf(others) / total, cells: (grid) => crowdCells(history, grid, others) });
  }
  return rows;
}
