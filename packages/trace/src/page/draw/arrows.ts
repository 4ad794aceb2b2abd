import type { Run } from '../run.js';
import { countWhile } from '../search.js';
import { LEFT, type Pen } from './pen.js';

/** More than this would hide the lanes. */
const MOST_ARROWS = 200;

/** Draws wake-ups and donations between lanes. Returns false if there are too many in sight. */
export function drawArrows(pen: Pen, run: Run, middleOf: (thread: number) => number, barHeight: number): boolean {
  const { arrows, events } = run;
  const { context, view, tones } = pen;
  const countLeftOf = (x: number): number => countWhile(arrows, ({ event }) => pen.x(run, event) < x);
  const [first, end] = [countLeftOf(LEFT), countLeftOf(pen.right + 1)];
  if (end - first > MOST_ARROWS) return false;
  for (const { kind, event, from } of arrows.slice(first, end)) {
    const x = Math.round(pen.x(run, event));
    const [start, target] = [middleOf(from), middleOf(events.thread(event))];
    const direction = Math.sign(target - start);
    const tip = target - direction * (barHeight / 2 - 2);
    const tone = kind === 'donation' ? tones.donation : tones.ink;
    const size = run === view.run && event === view.event ? 1.6 : 1;
    Object.assign(context, { strokeStyle: tone, fillStyle: tone, lineWidth: 1.5 * size });
    context.setLineDash(kind === 'donation' ? [3, 2] : []);
    context.beginPath();
    context.moveTo(x, start);
    context.lineTo(x, tip - direction * 4);
    context.stroke();
    context.beginPath();
    context.arc(x, start, 2 * size, 0, 2 * Math.PI);
    context.moveTo(x, tip);
    context.lineTo(x - 3.5 * size, tip - direction * 7 * size);
    context.lineTo(x + 3.5 * size, tip - direction * 7 * size);
    context.fill();
  }
  context.setLineDash([]);
  return true;
}
