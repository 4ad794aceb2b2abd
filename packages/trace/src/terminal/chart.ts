import stringWidth from 'string-width';
import { bySwitch, byTime, isInstant } from '../analyse/axis.js';
import { History } from '../analyse/history.js';
import { busiest, type Lane } from '../analyse/lane.js';
import { logsOf, type Trace } from '../record/record.js';
import { counted } from '../words/format.js';
import { Cells, SYMBOLS, type Mark } from './cells.js';
import { reportOn } from './findings.js';
import { fit, wrap } from './layout.js';
import { ruler, scaleOf, type Scale } from './scale.js';

export interface ChartOptions {
  /** In columns; at least 20 are used. Default 80. */
  readonly width?: number;
  /** Colours a stretch of symbols. The chart reads without it. */
  readonly paint?: (text: string, state: 'running' | 'ready' | 'blocked' | 'asleep' | 'inverted') => string;
}

const LANES_ALONE = 24;
const LANES_COMPARED = 8;

interface Panel {
  readonly history: History;
  readonly positions: Float64Array;
  readonly shown: readonly Lane[];
}

/** A Gantt chart for a terminal, with the findings below it. Several traces share one axis. */
export function chart(traces: Trace | readonly Trace[], options: ChartOptions = {}): string {
  const { paint = (text) => text } = options;
  const width = Math.max(20, Math.floor(options.width ?? 80));
  if (!Number.isFinite(width)) throw new RangeError(`width must be a number, got ${options.width}`);
  const histories = logsOf(traces).map((log) => new History(log));
  const unit = histories.every(isInstant) ? 'switch' : 'tick';
  const panels = histories.map((history) =>
    panelOf(history, unit, histories.length > 1 ? LANES_COMPARED : LANES_ALONE),
  );
  const names = [unit, ...panels.flatMap(namesIn)];
  const margin = Math.min(Math.floor(width / 3), Math.max(...names.map((name) => stringWidth(name))));
  const hasShares = unit === 'tick' && width >= 40;
  const extent = Math.max(...panels.map(({ positions }) => positions.at(-1) as number));
  const scale = scaleOf(unit, extent, width - margin - (hasShares ? 6 : 1));
  const line = (name: string, share: string, text: string): string =>
    `${fit(name, margin)}${hasShares ? share.padStart(5) : ''} ${text}`.trimEnd();

  const used = new Set<Mark>();
  const draw = (cells: Cells): string =>
    cells
      .runs()
      .map(({ mark, text }) => (mark ? (used.add(mark), paint(text, mark)) : text))
      .join('');
  const blocks = panels.map((panel) => {
    const [labels, rows] = [namesIn(panel), rowsOf(panel, scale)];
    const total = rows.reduce((sum, { cpuTime }) => sum + cpuTime, 0) || 1;
    return [
      ...(panels.length > 1 ? wrap(panel.history.title.split(' '), width) : []),
      line(unit, 'CPU', ruler(scale)),
      ...rows.map((cells, row) =>
        line(labels[row] as string, `${Math.round((100 * cells.cpuTime) / total)}%`, draw(cells)),
      ),
      ...reportOn(panel.history).flatMap((sentence) => wrap(sentence.split(' '), width)),
    ];
  });
  return [...blocks, wrap(legend(used, scale), width, '  ')].map((lines) => lines.join('\n')).join('\n\n');
}

function panelOf(history: History, unit: Scale['unit'], mostLanes: number): Panel {
  const { events, lanes } = history;
  const positions = unit === 'tick' ? byTime(events) : bySwitch(events);
  return { history, positions, shown: busiest(events, lanes, lanes.length > mostLanes ? mostLanes / 2 : mostLanes) };
}

function namesIn({ history, shown }: Panel): string[] {
  const others = history.lanes.length - shown.length;
  return [...shown.map(({ id }) => history.thread(id)), ...(others > 0 ? [counted(others, 'other')] : [])];
}

function rowsOf({ history, positions, shown }: Panel, { columns, columnsPerUnit }: Scale): Cells[] {
  const blank = (): Cells => new Cells(history, columns, (event) => (positions[event] as number) * columnsPerUnit);
  const rows = shown.map((lane) => blank().addLane(lane));
  if (shown.length === history.lanes.length) return rows;
  const others = blank();
  for (const lane of history.lanes) if (!shown.includes(lane)) others.addRunning(lane);
  return [...rows, others];
}

function legend(used: ReadonlySet<Mark>, { unit, columnsPerUnit }: Scale): string[] {
  const marks = (Object.keys(SYMBOLS) as Mark[]).filter((mark) => used.has(mark));
  const plural = unit === 'tick' ? 'ticks' : 'switches';
  return [
    ...marks.map((mark) => (mark === 'running' ? '█ running (▁▄ in part)' : `${SYMBOLS[mark]} ${mark}`)),
    columnsPerUnit < 1
      ? `1 column = ${Math.round(1 / columnsPerUnit)} ${plural}`
      : `1 ${unit} = ${counted(columnsPerUnit, 'column')}`,
  ];
}
