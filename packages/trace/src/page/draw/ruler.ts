import { roundStep } from '../../analyse/axis.js';
import { tick } from '../../words/format.js';
import { LEFT, type Pen } from './pen.js';

export const RULER_HEIGHT = 24;
const LABEL_SPACING = 80;

function marks({ view, right }: Pen): number[] {
  const spacing = (view.width * LABEL_SPACING) / (right - LEFT);
  const step = roundStep(view.axis === 'event' || view.width > 4 ? Math.max(1, spacing) : spacing);
  const first = Math.ceil(view.left / step);
  return Array.from({ length: Math.floor((view.left + view.width) / step) - first + 1 }, (_, n) => (first + n) * step);
}

export function drawGrid(pen: Pen, height: number): void {
  for (const mark of marks(pen)) pen.bar(Math.round(pen.xAt(mark)), 0, height / 2, height, pen.tones.rule);
}

export function drawRuler(pen: Pen, width: number): void {
  const { tones, view, context } = pen;
  const middle = RULER_HEIGHT / 2;
  pen.bar(0, width, middle, RULER_HEIGHT, tones.shade);
  pen.text(view.axis === 'time' ? 'tick' : 'event', 8, middle, tones.faint);
  for (const mark of marks(pen)) {
    pen.text(tick(mark), pen.xAt(mark), middle, tones.faint, 'center');
  }
  const x = pen.xAt(view.cursor);
  if (x < LEFT || x > pen.right + 1) return;
  context.fillStyle = tones.ink;
  context.beginPath();
  context.moveTo(x - 5, RULER_HEIGHT - 6);
  context.lineTo(x + 5, RULER_HEIGHT - 6);
  context.lineTo(x, RULER_HEIGHT);
  context.fill();
}
