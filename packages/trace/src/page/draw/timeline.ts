import { brief, byId } from '../dom.js';
import type { Run } from '../run.js';
import { countWhile } from '../search.js';
import type { View } from '../view.js';
import { drawArrows } from './arrows.js';
import { holdersRow } from './holders.js';
import { LaneRow, NUMBERS_HEIGHT } from './lane.js';
import { LEFT, Pen, RIGHT, type Row } from './pen.js';
import { plotRows } from './plot.js';
import { drawGrid, drawRuler, RULER_HEIGHT } from './ruler.js';

const HEADING_HEIGHT = 26;
const LOCK_HEIGHT = 18;
const GAP = 8;

/** The rows of one run. */
interface Section {
  readonly run: Run;
  readonly top: number;
  readonly laneHeight: number;
  readonly barHeight: number;
}

/** Whether priorities matter, and change seldom enough to be written on the lanes. */
function hasFewPriorityChanges({ plots, events, order, lanes }: Run): boolean {
  const points = [...(plots.get('priority')?.values() ?? [])].flat();
  const differ = new Set(points.map((point) => events.value(point))).size > 1;
  return order === 'priority' && differ && points.length <= 10 * lanes.length;
}

/** The canvas is only as large as its window, and draws just the rows and events in sight. */
export class Timeline {
  private readonly view: View;
  private readonly canvas = byId('canvas') as HTMLCanvasElement;
  private readonly scroller = byId('scroller');
  private readonly rows: Row[] = [];
  /** The top of each row, below the ruler. */
  private readonly tops: number[] = [];
  private readonly sections: Section[];
  private bottom = RULER_HEIGHT;
  private isDue = false;

  constructor(view: View) {
    this.view = view;
    this.sections = view.runs.map((run) => this.addSection(run));
    byId('extent').style.height = `${this.bottom}px`;
    this.scroller.onscroll = () => this.redraw();
    new ResizeObserver(() => this.redraw()).observe(this.scroller);
  }

  /** At most once a frame. */
  redraw(): void {
    if (!this.isDue) requestAnimationFrame(() => this.draw());
    this.isDue = true;
  }

  /** How far across the axis a point on the canvas is, from 0 to 1. */
  shareAt(x: number): number {
    return (x - LEFT) / (this.scroller.clientWidth - LEFT - RIGHT);
  }

  runAt(y: number): Run | undefined {
    return y < RULER_HEIGHT ? undefined : this.sections.findLast(({ top }) => top <= y + this.scroller.scrollTop)?.run;
  }

  reveal(run: Run): void {
    this.scroller.scrollTop = (this.sections.find((section) => section.run === run)?.top ?? 0) - RULER_HEIGHT;
  }

  private addSection(run: Run): Section {
    const laneCount = this.view.runs.reduce((sum, { lanes }) => sum + lanes.length, 0);
    const hasNumbers = laneCount <= 24 && hasFewPriorityChanges(run);
    const barHeight = laneCount <= 8 ? 30 : laneCount <= 24 && !hasNumbers ? 24 : 18;
    const laneHeight = barHeight + (hasNumbers ? NUMBERS_HEIGHT : 0);
    const section = { run, top: this.bottom, laneHeight, barHeight };
    this.add(holdersRow(run, this.view.runs.length > 1 ? run.title : 'CPU', run.switches, HEADING_HEIGHT, true));
    for (const lane of run.lanes) this.add(new LaneRow(run, lane, laneHeight, barHeight));
    this.bottom += GAP / 2;
    for (const [lock, changes] of run.holds) this.add(holdersRow(run, run.object(lock), changes, LOCK_HEIGHT));
    this.bottom += GAP;
    for (const row of plotRows(run, this.view.runs.length > 1)) this.add(row);
    this.bottom += GAP;
    return section;
  }

  private add(row: Row): void {
    this.rows.push(row);
    this.tops.push(this.bottom);
    this.bottom += row.height;
  }

  private draw(): void {
    this.isDue = false;
    const { clientWidth: width, clientHeight: height, scrollTop } = this.scroller;
    const pen = this.freshPen(width, height);
    const { context, tones } = pen;
    const { view, tops } = this;
    const countAbove = (y: number): number => countWhile(tops.length, (index) => (tops[index] as number) <= y);
    const first = Math.max(0, countAbove(scrollTop) - 1);
    const rows = this.rows.slice(first, countAbove(scrollTop + height));
    const topOf = (index: number): number => (tops[first + index] as number) - scrollTop;

    pen.bar(0, width, height / 2, height + 2, tones.paper);
    drawGrid(pen, height);
    const cursor = pen.xAt(view.cursor);
    pen.bar(cursor - 4, cursor + 4, height / 2, height, tones.cursor);
    rows.forEach((row, index) => row.draw(pen, topOf(index)));
    context.globalAlpha = 0.6;
    pen.bar(Math.round(cursor) - 0.5, 0, height / 2, height, tones.ink);
    context.globalAlpha = 1;
    const arrowsShown = this.sections.map(({ run, top, laneHeight, barHeight }) =>
      drawArrows(
        pen,
        run,
        (thread) => top + HEADING_HEIGHT + thread * laneHeight - barHeight / 2 - scrollTop,
        barHeight,
      ),
    );
    pen.bar(0, LEFT - 4, height / 2, height + 2, tones.paper);
    pen.bar(pen.right + 4, width, height / 2, height + 2, tones.paper);
    rows.forEach((row, index) => row.label(pen, topOf(index)));
    drawRuler(pen, width);
    this.describe(arrowsShown.every(Boolean));
  }

  private freshPen(width: number, height: number): Pen {
    const { canvas } = this;
    const [across, down] = [Math.round(width * devicePixelRatio), Math.round(height * devicePixelRatio)];
    if (canvas.width !== across || canvas.height !== down) Object.assign(canvas, { width: across, height: down });
    canvas.style.height = `${height}px`;
    const context = canvas.getContext('2d') as CanvasRenderingContext2D;
    context.setTransform(devicePixelRatio, 0, 0, devicePixelRatio, 0, 0);
    Object.assign(context, { font: '12px system-ui, sans-serif', textBaseline: 'middle' });
    return new Pen(context, this.view, width);
  }

  private describe(arrowsShown: boolean): void {
    const { axis, left, width } = this.view;
    const range = `${axis === 'time' ? 'ticks' : 'events'} ${brief(left)} to ${brief(left + width)}`;
    byId('range').textContent = arrowsShown ? range : `${range}; zoom in for arrows`;
    this.canvas.ariaLabel = `Timeline of ${range}`;
    for (const each of ['time', 'event']) byId(`by-${each}`).ariaPressed = String(axis === each);
  }
}
