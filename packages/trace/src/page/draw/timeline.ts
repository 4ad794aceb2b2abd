import { brief, byId } from '../dom.js';
import type { Run } from '../run.js';
import { lastUpTo } from '../search.js';
import type { View } from '../view.js';
import { drawArrows } from './arrows.js';
import { drawMigration } from './cpus.js';
import { Layout } from './layout.js';
import { LEFT, Pen, RIGHT, type Row } from './pen.js';
import { drawGrid, drawRuler, RULER_HEIGHT } from './ruler.js';

/** The canvas is only as large as its window, and draws just the rows and events in sight. */
export class Timeline {
  private readonly canvas = byId('canvas') as HTMLCanvasElement;
  private readonly scroller = byId('scroller');
  private readonly layout: Layout;
  private isDue = false;

  constructor(private readonly view: View) {
    this.layout = new Layout(view.runs);
    byId('extent').style.height = `${this.layout.bottom}px`;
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
    return y < RULER_HEIGHT
      ? undefined
      : this.layout.sections.findLast(({ top }) => top <= y + this.scroller.scrollTop)?.run;
  }

  rowAt(y: number): Row | undefined {
    return y < RULER_HEIGHT ? undefined : this.layout.rows[lastUpTo(this.layout.tops, y + this.scroller.scrollTop)];
  }

  reveal(run: Run): void {
    this.scroller.scrollTop = (this.layout.sections.find((section) => section.run === run)?.top ?? 0) - RULER_HEIGHT;
  }

  private draw(): void {
    this.isDue = false;
    const { clientWidth: width, clientHeight: height, scrollTop } = this.scroller;
    const pen = this.freshPen(width, height);
    const { context, tones } = pen;
    const { view } = this;
    const { tops, sections } = this.layout;
    const first = Math.max(0, lastUpTo(tops, scrollTop));
    const rows = this.layout.rows.slice(first, lastUpTo(tops, scrollTop + height) + 1);
    const topOf = (index: number): number => (tops[first + index] as number) - scrollTop;

    pen.bar(0, width, height / 2, height + 2, tones.paper);
    drawGrid(pen, height);
    const cursor = pen.xAt(view.cursor);
    pen.bar(cursor - 4, cursor + 4, height / 2, height, tones.cursor);
    rows.forEach((row, index) => row.draw(pen, topOf(index)));
    context.globalAlpha = 0.6;
    pen.bar(Math.round(cursor) - 0.5, 0, height / 2, height, tones.ink);
    context.globalAlpha = 1;
    const arrowsShown = sections.map(({ run, cpuMiddles, laneMiddles, barHeight }) => {
      drawMigration(pen, run, (cpu) => (cpuMiddles[cpu] as number) - scrollTop);
      return drawArrows(pen, run, (thread) => (laneMiddles[thread - 1] as number) - scrollTop, barHeight);
    });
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
