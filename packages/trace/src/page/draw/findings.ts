import type { Lane } from '../../analyse/lane.js';
import { counted } from '../../words/format.js';
import type { Run } from '../run.js';
import { LEFT, type Pen } from './pen.js';
import type { Band } from './turns.js';

/** Frames a thread's inversions, and the longest wait if it was this thread's. */
export function drawFindings(pen: Pen, run: Run, lane: Lane, [middle, height]: Band): void {
  const { tones } = pen;
  const wait = run.longestWait;
  if (wait?.thread === lane.id) pen.frame(pen.x(run, wait.from), pen.x(run, wait.to), middle, 10, tones.ink);
  let drawn = 0;
  for (const { thread, stretches, behind, duration, lock } of run.inversions) {
    if (thread !== lane.id) continue;
    for (const [from, to] of stretches) {
      const [left, right] = [pen.x(run, from), pen.x(run, to)];
      // Longest first, so those that are left out are too thin to see.
      if (right < LEFT || left > pen.right || drawn++ > 1000) continue;
      pen.bar(left, right, middle, height - 2, tones.paper);
      pen.frame(left, right, middle, height - 2, tones.inverted, 3);
      if (right - left < 60) continue;
      const short = `inversion: behind ${run.thread(behind.keys().next().value as number)}`;
      const texts = [`${short} for ${counted(duration, 'tick')}, waiting for ${run.object(lock)}`, short, 'inversion'];
      pen.withFont('bold 12px', () => pen.caption(texts, left, right, middle, tones.inverted));
    }
  }
}
