import type { History } from '../analyse/history.js';
import { lateness, type Job } from '../analyse/jobs.js';
import { eachSpan, type Lane } from '../analyse/lane.js';
import { largest, NOISE, runningCell, Tally, type Grid } from './cells.js';
import type { Cell, Mark } from './marks.js';

const ON_A_CPU: readonly Mark[] = ['running', 'overhead', 'spinning'];

/** One thread's states. */
export function threadCells(history: History, grid: Grid, lane: Lane): Cell[] {
  const tally = new Tally<Mark>(grid);
  addTurns(history, grid, lane, tally);
  eachSpan(
    history.events,
    lane,
    (state, from, to) => state !== 'running' && tally.add(state, grid.at(from), grid.at(to)),
  );
  for (const { thread, stretches } of history.inversions) {
    if (thread === lane.id) for (const [from, to] of stretches) tally.add('inverted', grid.at(from), grid.at(to));
  }
  return tally.columns.map(cellOf);
}

/** When any of these threads ran. */
export function crowdCells(history: History, grid: Grid, lanes: readonly Lane[]): Cell[] {
  const tally = new Tally<Mark>(grid);
  for (const lane of lanes) addTurns(history, grid, lane, tally);
  return tally.columns.map(cellOf);
}

function addTurns({ events, spins }: History, grid: Grid, lane: Lane, tally: Tally<Mark>): void {
  eachSpan(events, lane, (state, from, to) => {
    if (state !== 'running') return;
    const start = grid.afterOverhead(from, to);
    // A turn on the CPU is shown even if it took no time.
    tally.add('running', start, grid.at(to), true);
    tally.add('overhead', grid.at(from), start);
  });
  for (const { from, to } of spins.get(lane.id) ?? []) tally.move('running', 'spinning', grid.at(from), grid.at(to));
}

function cellOf(shares: Map<Mark, number>): Cell {
  const onCpu = largest([...shares].filter(([mark]) => ON_A_CPU.includes(mark)));
  const mark = onCpu ?? (shares.has('inverted') ? 'inverted' : largest(shares));
  return mark === 'running' ? runningCell(shares.get(mark) as number) : mark && { mark };
}

/** Releases, deadlines and misses, each in the column that begins at its time or holds it. */
export function jobCells({ events, log }: History, { scale }: Grid, jobs: readonly Job[]): Cell[] {
  const columnOf = (time: number): number =>
    Math.max(0, Math.min(scale.room - 1, Math.floor(time * scale.columnsPerUnit + NOISE)));
  const marks: (Mark | undefined)[] = [];
  const missed = jobs.filter((job) => job.due <= log.end && lateness(events, job) > 0);
  for (const { due, finish = log.end } of missed) {
    const end = Math.min(scale.room, finish * scale.columnsPerUnit - NOISE);
    for (let column = columnOf(due); column < end; column++) marks[column] = 'late';
  }
  const releases = new Set(jobs.map(({ release }) => columnOf(release)));
  for (const column of releases) marks[column] = 'release';
  for (const { due } of jobs)
    if (due <= log.end) marks[columnOf(due)] = releases.has(columnOf(due)) ? 'both' : 'deadline';
  for (const { due } of missed) marks[columnOf(due)] = 'missed';
  return Array.from(marks, (mark) => mark && { mark });
}
