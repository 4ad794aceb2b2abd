import { roundStep } from '../analyse/axis.js';
import { tick } from '../words/format.js';

/** Whole columns to a unit or whole units to a column, so that whole ticks have sharp edges. */
export interface Scale {
  readonly unit: 'tick' | 'switch';
  readonly columnsPerUnit: number;
  readonly columns: number;
  /** The columns that the line has, used or not. */
  readonly room: number;
}

export function scaleOf(unit: Scale['unit'], extent: number, room: number): Scale {
  const length = extent || 1;
  const columnsPerUnit = length <= room ? Math.floor(room / length) : 1 / Math.ceil(length / room);
  return { unit, columnsPerUnit, room, columns: Math.min(room, Math.ceil(length * columnsPerUnit)) };
}

export function ruler({ unit, columns, columnsPerUnit }: Scale): string {
  const end = columns / columnsPerUnit;
  const spacing = Math.max(6, tick(Math.ceil(end)).length + 3) / columnsPerUnit;
  const step = roundStep(unit === 'switch' || end >= 3 ? Math.max(1, spacing) : spacing);
  let line = '';
  for (let count = 0; count * step < end; count++) {
    const column = Math.floor(count * step * columnsPerUnit + 1e-6);
    const label = `|${tick(count * step)}`;
    if (column >= line.length && column + label.length <= columns) line = line.padEnd(column) + label;
  }
  return line;
}
