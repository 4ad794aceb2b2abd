import { overheadOf } from '../analyse/cpus.js';
import type { Events } from '../record/events.js';
import type { Cell } from './marks.js';
import type { Scale } from './scale.js';

export const NOISE = 1e-6;
const EIGHTHS = '▁▂▃▄▅▆▇█';

/** Where one run's events and times fall among a chart's columns. */
export class Grid {
  constructor(
    private readonly events: Events,
    private readonly positions: Float64Array,
    readonly scale: Scale,
  ) {}

  at(event: number): number {
    return (this.positions[event] as number) * this.scale.columnsPerUnit;
  }

  /** Where a turn's overhead ends. An axis of switches has no room for it. */
  afterOverhead(from: number, to: number): number {
    const { unit, columnsPerUnit } = this.scale;
    return this.at(from) + (unit === 'tick' ? overheadOf(this.events, from, to) * columnsPerUnit : 0);
  }

  /** The column that holds a place. */
  columnOf(place: number): number {
    return Math.max(0, Math.min(Math.floor(place + NOISE), this.scale.columns - 1));
  }
}

/** Adds up how much of each column goes to each of some keys. */
export class Tally<Key> {
  readonly columns: Map<Key, number>[];

  constructor(private readonly grid: Grid) {
    this.columns = Array.from({ length: grid.scale.columns }, () => new Map<Key, number>());
  }

  /** With `always`, the key gets into a column even if it takes no room. */
  add(key: Key, start: number, end: number, always = false): void {
    if (end <= start && !always) return;
    const first = this.grid.columnOf(start);
    const last = Math.max(Math.ceil(end - NOISE) - 1, always ? first : -1);
    for (let column = first; column <= last; column++) {
      const shares = this.columns[column];
      shares?.set(key, (shares.get(key) ?? 0) + Math.min(end, column + 1) - Math.max(start, column));
    }
  }

  /** Counts a part of what went to one key for another. */
  move(from: Key, to: Key, start: number, end: number): void {
    this.add(to, start, end);
    for (let column = this.grid.columnOf(start); column < end - NOISE; column++) {
      const shares = this.columns[column];
      shares?.set(from, (shares.get(from) ?? 0) - Math.min(end, column + 1) + Math.max(start, column));
    }
  }
}

/** Of equals, the first. */
export function largest<Key>(shares: Iterable<[Key, number]>): Key | undefined {
  return [...shares].sort((a, b) => b[1] - a[1])[0]?.[0];
}

/** Its height is the part of the column that was spent running. */
export function runningCell(share: number): Cell {
  return { mark: 'running', symbol: EIGHTHS.charAt(Math.max(1, Math.min(8, Math.floor(share * 8 + NOISE))) - 1) };
}
