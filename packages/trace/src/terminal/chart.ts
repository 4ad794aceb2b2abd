import stringWidth from 'string-width';
import { bySwitch, byTime, isInstant } from '../analyse/axis.js';
import { History } from '../analyse/history.js';
import { logsOf, type Trace } from '../record/record.js';
import { counted } from '../words/format.js';
import { Grid } from './cells.js';
import { reportOn } from './findings.js';
import { fit, wrap } from './layout.js';
import { drawCells, MARKS, type Mark } from './marks.js';
import { rowsOf } from './panel.js';
import { ruler, scaleOf, type Scale } from './scale.js';

export interface ChartOptions {
  /** In columns; at least 20 are used. Default 80. */
  readonly width?: number;
  /** Colours a stretch of symbols. The chart reads without it. */
  readonly paint?: (text: string, state: 'running' | 'ready' | 'blocked' | 'asleep' | 'inverted') => string;
}

const LANES_ALONE = 24;
const LANES_COMPARED = 8;

/** A Gantt chart for a terminal, with the findings below it. Several traces share one axis. */
export function chart(traces: Trace | readonly Trace[], options: ChartOptions = {}): string {
  const { paint = (text) => text } = options;
  const width = Math.max(20, Math.floor(options.width ?? 80));
  if (!Number.isFinite(width)) throw new RangeError(`width must be a number, got ${options.width}`);
  const histories = logsOf(traces).map((log) => new History(log));
  const unit = histories.every(isInstant) ? 'switch' : 'tick';
  const panels = histories.map((history) => ({
    history,
    positions: (unit === 'tick' ? byTime : bySwitch)(history.events),
    rows: rowsOf(history, unit, histories.length > 1 ? LANES_COMPARED : LANES_ALONE),
  }));
  const names = [unit, ...panels.flatMap(({ rows }) => rows.map(({ label }) => label))];
  const margin = Math.min(Math.floor(width / 3), Math.max(...names.map((name) => stringWidth(name))));
  const hasShares = unit === 'tick' && width >= 40;
  const extent = Math.max(...panels.map(({ positions }) => positions.at(-1) as number));
  const scale = scaleOf(unit, extent, width - margin - (hasShares ? 6 : 1));
  const line = (name: string, share: string, text: string): string =>
    `${fit(name, margin)}${hasShares ? share.padStart(5) : ''} ${text}`.trimEnd();

  const used = new Set<Mark>();
  const blocks = panels.map(({ history, positions, rows }) => {
    const grid = new Grid(history.events, positions, scale);
    const lines = rows.map(({ label, share, cells }) => {
      const row = cells(grid);
      for (const cell of row) if (cell) used.add(cell.mark);
      return line(label, share === undefined ? '' : `${Math.round(100 * share)}%`, drawCells(row, paint));
    });
    return [
      ...(panels.length > 1 ? wrap(history.title.split(' '), width) : []),
      line(unit, 'CPU', ruler(scale)),
      ...lines,
      ...reportOn(history).flatMap((sentence) => wrap(sentence.split(' '), width)),
    ];
  });
  return [...blocks, wrap(legend(used, scale), width, '  ')].map((lines) => lines.join('\n')).join('\n\n');
}

function legend(used: ReadonlySet<Mark>, { unit, columnsPerUnit }: Scale): string[] {
  const marks = (Object.keys(MARKS) as Mark[]).filter((mark) => used.has(mark));
  const plural = unit === 'tick' ? 'ticks' : 'switches';
  return [
    ...marks.map((mark) => MARKS[mark].legend),
    columnsPerUnit < 1
      ? `1 column = ${Math.round(1 / columnsPerUnit)} ${plural}`
      : `1 ${unit} = ${counted(columnsPerUnit, 'column')}`,
  ];
}
