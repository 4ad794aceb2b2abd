import type { Run } from '../run.js';
import { countWhile } from '../search.js';
import type { View } from '../view.js';

const TONES = [
  'paper',
  'shade',
  'rule',
  'ink',
  'faint',
  'running',
  'ready',
  'blocked',
  'blocked-fill',
  'inverted',
  'donation',
  'cursor',
  'share',
] as const;

/** The widths of the margins, in pixels. */
export const LEFT = 170;
export const RIGHT = 72;

type Point = readonly [x: number, y: number];

/** A strip of the timeline. */
export interface Row {
  readonly height: number;
  /** In the left margin. */
  label(pen: Pen, top: number): void;
  draw(pen: Pen, top: number): void;
  /** The CPU that a click in this row asks about. */
  cpuAt?(event: number): number | undefined;
}

/** Draws one frame: it knows the colours, and where events fall on the screen. */
export class Pen {
  readonly tones: Record<(typeof TONES)[number], string>;
  readonly right: number;
  private readonly threadTones: string[];
  private readonly scale: number;

  constructor(
    readonly context: CanvasRenderingContext2D,
    readonly view: View,
    width: number,
  ) {
    const style = getComputedStyle(document.documentElement);
    this.tones = Object.fromEntries(TONES.map((tone) => [tone, style.getPropertyValue(`--${tone}`)])) as Pen['tones'];
    this.threadTones = style.getPropertyValue('--threads').trim().split(/\s+/);
    this.right = width - RIGHT;
    this.scale = (this.right - LEFT) / view.width;
  }

  toneOf(thread: number): string {
    return this.threadTones[(thread + this.threadTones.length - 1) % this.threadTones.length] as string;
  }

  /** Kept near the screen, because a canvas loses precision far from it. */
  xAt(position: number): number {
    return Math.max(LEFT - 20, Math.min(this.right + 20, LEFT + (position - this.view.left) * this.scale));
  }

  x(run: Run, event: number): number {
    return this.xAt(run.positions[this.view.axis][event] as number);
  }

  /** For a slanted line, whose ends cannot be moved. */
  exactX(run: Run, event: number): number {
    return LEFT + ((run.positions[this.view.axis][event] as number) - this.view.left) * this.scale;
  }

  /** How many of these events lie left of `x`. */
  countLeftOf(run: Run, list: readonly number[], x: number): number {
    return countWhile(list, (event) => this.x(run, event) < x);
  }

  /** The part of a list that shows: from the last event left of the screen to the last on it. */
  inSight(run: Run, list: readonly number[]): [first: number, end: number] {
    return [Math.max(0, this.countLeftOf(run, list, LEFT) - 1), this.countLeftOf(run, list, this.right + 1)];
  }

  /** At least a pixel wide, so that what takes no time still shows. */
  bar(from: number, to: number, middle: number, height: number, tone: string): void {
    this.context.fillStyle = tone;
    this.context.fillRect(from, Math.round(middle - height / 2), Math.max(1, to - from), height);
  }

  frame(from: number, to: number, middle: number, height: number, tone: string, thickness = 1): void {
    Object.assign(this.context, { strokeStyle: tone, lineWidth: thickness });
    const inset = thickness / 2;
    const top = Math.round(middle - height / 2);
    this.context.strokeRect(
      Math.round(from) + inset,
      top + inset,
      Math.max(0, Math.round(to) - Math.round(from) - thickness),
      height - thickness,
    );
  }

  /** Filled with one tone and edged with another. */
  triangle(a: Point, b: Point, c: Point, fill: string, edge: string): void {
    const { context } = this;
    Object.assign(context, { fillStyle: fill, strokeStyle: edge, lineWidth: 1.25 });
    context.beginPath();
    for (const [x, y] of [a, b, c]) context.lineTo(x, y);
    context.closePath();
    context.fill();
    context.stroke();
  }

  text(text: string, x: number, middle: number, tone: string, align: CanvasTextAlign = 'left'): void {
    Object.assign(this.context, { fillStyle: tone, textAlign: align });
    this.context.fillText(text, x, middle + 0.5);
  }

  widthOf(text: string): number {
    return this.context.measureText(text).width;
  }

  /** Writes the first of the texts that fits in the visible part of a bar, in its middle. */
  caption(texts: readonly string[], from: number, to: number, middle: number, tone: string): void {
    const [start, end] = [Math.max(LEFT, from), Math.min(this.right, to)];
    const text = end - start > 14 ? texts.find((each) => this.widthOf(each) + 6 < end - start) : undefined;
    if (text !== undefined) this.text(text, (start + end) / 2, middle, tone, 'center');
  }

  /** Cuts the text to that width. */
  cut(text: string, width: number): string {
    const characters = [...text.slice(0, 200)];
    const prefix = (length: number): string => `${characters.slice(0, length).join('')}…`;
    if (this.widthOf(characters.join('')) <= width) return characters.join('');
    return prefix(countWhile(characters, (_, position) => this.widthOf(prefix(position + 1)) <= width));
  }

  withFont(font: string, draw: () => void): void {
    const before = this.context.font;
    this.context.font = `${font} system-ui, sans-serif`;
    draw();
    this.context.font = before;
  }
}
