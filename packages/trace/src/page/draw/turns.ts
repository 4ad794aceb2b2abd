import { overheadOf, type Spin, type Stretch } from '../../analyse/cpus.js';
import type { Run } from '../run.js';
import { countWhile } from '../search.js';
import { LEFT, type Pen } from './pen.js';

// What is drawn on a thread's turn on a CPU, both in the thread's lane and in the CPU's.

/** The middle and the height of a bar. */
export type Band = readonly [middle: number, height: number];

const STRIPE = 6;

/** Marks a turn's overhead and migration. Returns the part of its bar that those and the spins leave for a caption. */
export function markTurn(pen: Pen, run: Run, turn: Stretch, band: Band): [left: number, right: number] {
  const [start, end] = [drawStart(pen, run, turn, band), pen.x(run, turn.to)];
  const spins = run.spins.get(run.events.thread(turn.from)) ?? [];
  const countBefore = (event: number): number => countWhile(spins, ({ from }) => from < event);
  const [first, last] = [spins[countBefore(turn.from)], spins[countBefore(turn.to) - 1]];
  if (!first || !last || first.from > last.from) return [start, end];
  const [before, after] = [pen.x(run, first.from), pen.x(run, last.to)];
  return before - start > end - after ? [start, before] : [after, end];
}

/** Returns where the marks end. */
function drawStart(pen: Pen, run: Run, { from, to }: Stretch, band: Band): number {
  const [middle, height] = band;
  const [left, right] = [pen.x(run, from), pen.x(run, to)];
  const overhead = pen.view.axis === 'time' ? overheadOf(run.events, from, to) : 0;
  const start = overhead > 0 ? pen.xAt(run.events.time(from) + overhead) : left;
  if (start - left > 0.5) hatch(pen, left, start, band, pen.tones.faint, 1);
  if (!run.moves.has(from) || right - left < 9) return start;
  const size = Math.min(6, height / 2 - 1, (right - left) / 2);
  const { ink, paper } = pen.tones;
  pen.triangle([left + 1, middle - size], [left + 1 + 1.4 * size, middle], [left + 1, middle + size], ink, paper);
  return Math.max(start, left + 1.4 * size);
}

export function drawSpins(pen: Pen, run: Run, spins: readonly Spin[], band: Band): void {
  const [middle, height] = band;
  eachInSight(pen, run, spins, ({ lock }, left, right) => {
    hatch(pen, left, right, band, pen.tones.blocked, -1);
    const [start, end] = [Math.max(LEFT, left), Math.min(pen.right, right)];
    if (end - start < 40 || height < 14) return;
    const text = [`spins on ${run.object(lock)}`, 'spins'].find((each) => pen.widthOf(each) + 16 < end - start);
    if (text === undefined) return;
    const [centre, half] = [(start + end) / 2, pen.widthOf(text) / 2 + 4];
    pen.bar(centre - half, centre + half, middle, 14, pen.tones.paper);
    pen.text(text, centre, middle, pen.tones.blocked, 'center');
  });
}

/** Visits the stretches that show, but no more than one to a pixel. They must be in order. */
export function eachInSight<Item extends Stretch>(
  pen: Pen,
  run: Run,
  stretches: readonly Item[],
  visit: (stretch: Item, left: number, right: number) => void,
): void {
  const endingBy = (x: number): number => countWhile(stretches, ({ to }) => pen.x(run, to) <= x);
  for (let position = endingBy(LEFT); position < stretches.length; position++) {
    const stretch = stretches[position] as Item;
    const [left, right] = [pen.x(run, stretch.from), pen.x(run, stretch.to)];
    if (left > pen.right) return;
    if (right > left) visit(stretch, left, right);
    if (right - left < 1) position = Math.max(position, endingBy(left + 1) - 1);
  }
}

function hatch(pen: Pen, left: number, right: number, [middle, height]: Band, tone: string, slant: 1 | -1): void {
  if (right - left < 3) return pen.bar(left, right, middle, height, tone);
  const { context } = pen;
  const top = Math.round(middle - height / 2);
  pen.bar(left, right, middle, height, pen.tones.paper);
  context.save();
  context.beginPath();
  context.rect(left, top, right - left, height);
  context.clip();
  Object.assign(context, { strokeStyle: tone, lineWidth: 2 });
  context.beginPath();
  for (let x = left - height; x < right + height; x += STRIPE) {
    context.moveTo(x, top + height);
    context.lineTo(x + slant * height, top);
  }
  context.stroke();
  context.restore();
}
