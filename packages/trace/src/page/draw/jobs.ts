import { lateness, type Job } from '../../analyse/jobs.js';
import { counted } from '../../words/format.js';
import type { Run } from '../run.js';
import { countWhile } from '../search.js';
import { LEFT, type Pen, type Row } from './pen.js';

const HEIGHT = 18;
/** Marks that are closer than this many pixels would be a blur. */
const SPACING = 7;

/** Below a thread's lane: its releases, deadlines and misses. */
export function jobsRow(run: Run, jobs: readonly Job[]): Row {
  const { events, log } = run;
  const missed = jobs.filter((job) => lateness(events, job) > 0).sort((a, b) => a.due - b.due);
  const releases = jobs.map(({ release }) => release).sort((a, b) => a - b);
  const met = jobs.filter((job) => job.due <= log.end && lateness(events, job) === 0);
  const metAt = met.map(({ due }) => due).sort((a, b) => a - b);
  const missedAt = missed.map(({ due }) => due).filter((due) => due <= log.end);
  return {
    height: HEIGHT,
    label(pen, top) {
      const text =
        missed.length > 0 ? `${missed.length} of ${jobs.length} missed` : `${counted(jobs.length, 'job')}, none missed`;
      pen.withFont('11px', () => pen.text(text, 18, top + 7, missed.length > 0 ? pen.tones.inverted : pen.tones.faint));
    },
    draw(pen, top) {
      const { ink, paper, inverted } = pen.tones;
      const triangle = (x: number, tip: number, base: number, halfWidth: number, fill: string): void =>
        pen.triangle([x, tip], [x + halfWidth, base], [x - halfWidth, base], fill, ink);
      eachSpaced(pen, run, releases, (x) => triangle(x, top, top + 6, 3.5, ink));
      eachSpaced(pen, run, metAt, (x) => triangle(x, top + 15, top + 8, 4, paper));
      // A job that was due left of the screen may still be late on it.
      const lateUntil = (position: number): number => {
        const { to, finish = log.end } = missed[position] as Job;
        return finish > events.time(to) ? xOf(pen, run, Math.min(finish, log.end)) : pen.x(run, to);
      };
      const before = countWhile(missedAt, (due) => xOf(pen, run, due) < LEFT - 1);
      if (before > 0) pen.bar(LEFT - 20, lateUntil(before - 1), top + 12, 3, inverted);
      eachSpaced(pen, run, missedAt, (x, position) => {
        pen.bar(x, lateUntil(position), top + 12, 3, inverted);
        cross(pen, x, top + 12);
      });
    },
  };
}

/** On the axis of events, a time stands at the first event that is not before it. */
function xOf(pen: Pen, run: Run, time: number): number {
  if (pen.view.axis === 'time') return pen.xAt(time);
  const before = countWhile(run.positions.time, (each) => each < time);
  return pen.x(run, Math.min(before, run.events.length));
}

/** Visits those of the sorted times that are in sight, as far as there is room. */
function eachSpaced(pen: Pen, run: Run, times: readonly number[], visit: (x: number, position: number) => void): void {
  const countLeftOf = (x: number): number => countWhile(times, (time) => xOf(pen, run, time) < x);
  for (let position = countLeftOf(LEFT - 1); position < times.length;) {
    const x = xOf(pen, run, times[position] as number);
    if (x > pen.right + 1) return;
    visit(x, position);
    position = countLeftOf(x + SPACING);
  }
}

function cross({ context, tones }: Pen, x: number, y: number): void {
  Object.assign(context, { strokeStyle: tones.inverted, lineWidth: 2.5 });
  context.beginPath();
  for (const slant of [5, -5]) {
    context.moveTo(x - 5, y - slant);
    context.lineTo(x + 5, y + slant);
  }
  context.stroke();
}
