import type { Stretch } from '../../analyse/cpus.js';
import { Kind } from '../../record/log.js';
import type { Run } from '../run.js';
import { LEFT, type Pen, type Row } from './pen.js';
import type { Band } from './turns.js';

const LOCK_HEIGHT = 18;

export function lockRow(run: Run, lock: number, changes: readonly number[]): Row {
  const middle = LOCK_HEIGHT / 2;
  return {
    height: LOCK_HEIGHT,
    label: (pen, top) => pen.text(pen.cut(run.object(lock), LEFT - 14), 8, top + middle, pen.tones.faint),
    draw: (pen, top) => drawHolders(pen, run, changes, [top + middle, LOCK_HEIGHT - 4]),
  };
}

/**
 * Who had a CPU, or a lock. Each event hands it to its thread, but a release, which frees it. `decorate` may draw on
 * a bar, and returns the part that is left for a caption.
 */
export function drawHolders(
  pen: Pen,
  run: Run,
  changes: readonly number[],
  [middle, height]: Band,
  decorate?: (hold: Stretch) => [left: number, right: number],
): void {
  const { events } = run;
  const [first, end] = pen.inSight(run, changes);
  for (let position = first; position < end; position++) {
    const [from, to] = [changes[position] as number, changes[position + 1] ?? events.length];
    const [left, right] = [pen.x(run, from), pen.x(run, to)];
    const holder = events.kind(from) === Kind.Release ? 0 : events.thread(from);
    if (holder === 0) continue;
    pen.bar(left, right - left > 4 ? right - 1 : right, middle, height, pen.toneOf(holder));
    const [start, stop] = right - left > 2 && decorate ? decorate({ from, to }) : [left, right];
    if (stop - start > 14) pen.caption([run.thread(holder)], start, stop, middle, pen.tones.paper);
    // One holder to a pixel is all that can show.
    if (right - left < 1) position = Math.max(position, pen.countLeftOf(run, changes, left + 1) - 2);
  }
}
