import { Kind } from '../../record/log.js';
import type { Run } from '../run.js';
import { LEFT, type Row } from './pen.js';

/** Who had the CPU, or a lock. Each event hands it to its thread, but a release, which frees it. */
export function holdersRow(run: Run, name: string, changes: readonly number[], height: number, isHeading = false): Row {
  const { events } = run;
  return {
    height,
    label(pen, top) {
      const chosen = isHeading && pen.view.runs.length > 1 && pen.view.run === run;
      if (chosen) pen.bar(0, LEFT, top + height / 2, height, pen.tones.cursor);
      pen.withFont(isHeading ? 'bold 13px' : '12px', () =>
        pen.text(pen.cut(name, LEFT - 14), 8, top + height / 2, isHeading ? pen.tones.ink : pen.tones.faint),
      );
    },
    draw(pen, top) {
      const middle = top + height / 2;
      const [first, end] = pen.inSight(run, changes);
      for (let position = first; position < end; position++) {
        const from = changes[position] as number;
        const [left, right] = [pen.x(run, from), pen.x(run, changes[position + 1] ?? events.length)];
        const holder = events.kind(from) === Kind.Release ? 0 : events.thread(from);
        if (holder === 0) continue;
        pen.bar(left, right - left > 4 ? right - 1 : right, middle, height - 4, pen.toneOf(holder));
        if (right - left > 14) pen.caption([run.thread(holder)], left, right, middle, pen.tones.paper);
        // One holder to a pixel is all that can show.
        if (right - left < 1) position = Math.max(position, pen.countLeftOf(run, changes, left + 1) - 2);
      }
    },
  };
}
