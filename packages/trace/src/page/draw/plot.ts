import { busiest, eachSpan } from '../../analyse/lane.js';
import { brief } from '../dom.js';
import type { Run } from '../run.js';
import { LEFT, RIGHT, type Pen, type Row } from './pen.js';

const MOST_SERIES = 24;
const PADDING = 9;
const LABEL_HEIGHT = 11;
/** So that lines differ in more than hue. */
const DASHES = [[], [], [6, 3], [2, 2]];

interface Series {
  /** 0 for the system. */
  readonly thread: number;
  readonly points: readonly number[];
  readonly values: readonly number[];
  /** The event at which the line ends. */
  readonly end: number;
}

export function plotRows(run: Run, isCompact: boolean): Row[] {
  const { events } = run;
  const lanes = busiest(events, run.lanes, MOST_SERIES);
  const note = lanes.length < run.lanes.length ? `the ${lanes.length} busiest threads` : '';
  const rows: Row[] = [];

  if (!isCompact && run.cpuTime > 0 && run.lanes.length > 1) {
    const users = lanes.filter(({ id }) => run.cpuTimes[id - 1]);
    const series = users.map((lane): Series => {
      const [points, values] = [[] as number[], [] as number[]];
      let total = 0;
      eachSpan(events, lane, (state, from, to) => {
        if (state !== 'running') return;
        points.push(from, to);
        values.push(total, (total += events.time(to) - events.time(from)));
      });
      return { thread: lane.id, points, values, end: events.length };
    });
    rows.push(new PlotRow(run, ['CPU time so far', note], series, 160, false));
  }
  for (const [name, byThread] of run.plots) {
    const series = [0, ...lanes.map(({ id }) => id)].flatMap((thread): Series[] => {
      const points = byThread.get(thread);
      return points
        ? [{ thread, points, values: points.map((point) => events.value(point)), end: run.endOf(thread) }]
        : [];
    });
    // Priorities that the scheduler neither changes nor heeds tell nothing.
    const isIdle = name === 'priority' && !run.showsPriority && series.every(({ points }) => points.length === 1);
    const isSystem = series.every(({ thread }) => thread === 0);
    const row = new PlotRow(run, [name, isSystem ? '' : note], series, isSystem ? 50 : isCompact ? 70 : 90, true);
    if (!isIdle && series.length > 0 && (name !== 'priority' || row.high > row.low)) rows.push(row);
  }
  return rows;
}

class PlotRow implements Row {
  readonly low: number = Infinity;
  readonly high: number = -Infinity;

  constructor(
    private readonly run: Run,
    private readonly titles: [name: string, note: string],
    private readonly series: readonly Series[],
    readonly height: number,
    private readonly isStepped: boolean,
  ) {
    for (const { values } of series) {
      for (const value of values) {
        this.low = Math.min(this.low, value);
        this.high = Math.max(this.high, value);
      }
    }
  }

  label(pen: Pen, top: number): void {
    const { ink, faint } = pen.tones;
    const [name, note] = this.titles;
    pen.text(pen.cut(name, LEFT - 50), 8, top + this.height / 2, ink);
    pen.text(note, 8, top + this.height / 2 + 15, faint);
    for (const value of [this.low, this.high]) pen.text(brief(value), LEFT - 8, this.y(top, value), faint, 'right');
    this.nameLines(pen, top);
  }

  draw(pen: Pen, top: number): void {
    const { context } = pen;
    pen.bar(LEFT, pen.right, top, 1, pen.tones.rule);
    for (const series of this.series) {
      const { thread, points } = series;
      context.strokeStyle = thread === 0 ? pen.tones.ink : pen.toneOf(thread);
      // A browser is slow to draw a long line that is thick or dashed.
      const [first, end] = pen.inSight(this.run, points);
      context.lineWidth = end - first > 1000 ? 1 : thread === this.chosen(pen) ? 2.5 : 1.25;
      context.setLineDash(end - first < 12 ? (DASHES[thread % DASHES.length] as number[]) : []);
      this.drawLine(pen, top, series);
    }
    context.setLineDash([]);
  }

  /** The thread that runs at the selected moment, on the selected CPU. */
  private chosen({ view }: Pen): number | undefined {
    const turn = view.run === this.run ? this.run.turnAt(view.event, view.cpu) : undefined;
    return turn === undefined ? undefined : this.run.events.thread(turn);
  }

  private drawLine(pen: Pen, top: number, { points, values, end: last }: Series): void {
    const { context } = pen;
    const [first, end] = pen.inSight(this.run, points);
    const right = Math.min(pen.right, pen.x(this.run, last));
    if (first >= end || right < LEFT) return;
    let y = this.y(top, values[first] as number);
    context.beginPath();
    for (let position = first; position < end + (this.isStepped ? 0 : 1) && position < points.length;) {
      const x = this.isStepped
        ? pen.x(this.run, points[position] as number)
        : pen.exactX(this.run, points[position] as number);
      if (this.isStepped) context.lineTo(x, y);
      // The points within one pixel are drawn as their range.
      let [least, most] = [Infinity, -Infinity];
      do {
        y = this.y(top, values[position] as number);
        least = Math.min(least, y);
        most = Math.max(most, y);
      } while (++position < end && pen.x(this.run, points[position] as number) < x + 1 && x >= LEFT);
      if (most - least > 1) for (const each of [least, most]) context.lineTo(x, each);
      context.lineTo(x, y);
    }
    if (this.isStepped || end === points.length) context.lineTo(right, y);
    context.stroke();
  }

  /** Names stand in the right margin, in the order of their lines' ends. If there is no room for all, one is named. */
  private nameLines(pen: Pen, top: number): void {
    const fits = this.series.length * LABEL_HEIGHT <= this.height;
    const names = this.series
      .filter(
        ({ thread, end }) => thread !== 0 && (fits || thread === this.chosen(pen)) && pen.x(this.run, end) >= LEFT,
      )
      .flatMap(({ thread, points, values }) => {
        const value = values[pen.inSight(this.run, points)[1] - 1];
        return value === undefined ? [] : [{ thread, y: this.y(top, value) }];
      })
      .sort((a, b) => a.y - b.y);
    let above = -Infinity;
    pen.withFont('11px', () => {
      for (const [index, { thread, y }] of names.entries()) {
        const lowest = top + this.height - (names.length - index - 0.5) * LABEL_HEIGHT;
        above = Math.min(lowest, Math.max(y, above + LABEL_HEIGHT));
        pen.text(pen.cut(this.run.thread(thread), RIGHT - 8), pen.right + 6, above, pen.toneOf(thread));
      }
    });
  }

  private y(top: number, value: number): number {
    const share = this.high > this.low ? (value - this.low) / (this.high - this.low) : 0.5;
    return top + this.height - PADDING - share * (this.height - 2 * PADDING);
  }
}
