import type { Lane } from '../../analyse/lane.js';
import { stateAfter, type State } from '../../analyse/state.js';
import type { Axis, Run } from '../run.js';
import { drawFindings } from './findings.js';
import { LEFT, type Pen, type Row } from './pen.js';
import { drawSpins, markTurn, type Band } from './turns.js';

/** The width in pixels of a column that sums up states too short to draw. */
const COLUMN = 4;
const SHARE_WIDTH = 52;
/** The height of the strip above the states, where priorities are written. */
export const NUMBERS_HEIGHT = 10;

/** One thread: its states, its priorities, and the findings about it. */
export class LaneRow implements Row {
  /** By axis: how long it had been running before each change. */
  private totals: Partial<Record<Axis, Float64Array>> | undefined;

  constructor(
    private readonly run: Run,
    private readonly lane: Lane,
    readonly height: number,
    private readonly barHeight: number,
  ) {}

  cpuAt(event: number): number | undefined {
    return this.run.cpuOf(this.lane.id, event);
  }

  label(pen: Pen, top: number): void {
    const { id } = this.lane;
    const middle = top + this.height - this.barHeight / 2;
    const share = this.run.shareOf(id);
    const { cpuTimes, mostCpuTime } = this.run;
    const length = (SHARE_WIDTH * (cpuTimes[id - 1] ?? 0)) / mostCpuTime;
    if (length > 0) pen.bar(LEFT - 6 - length, LEFT - 6, middle, 14, pen.tones.share);
    pen.bar(8, 12, middle, this.barHeight - 8, pen.toneOf(id));
    pen.text(pen.cut(this.run.thread(id), LEFT - (share ? 76 : 26)), 18, middle, pen.tones.ink);
    pen.text(share, LEFT - 8, middle, pen.tones.ink, 'right');
  }

  draw(pen: Pen, top: number): void {
    const middle = top + this.height - this.barHeight / 2;
    const { run, lane } = this;
    const band: Band = [middle, this.barHeight - 4];
    const [first, end] = pen.inSight(run, lane.changes);
    if (end - first > (pen.right - LEFT) / 2) this.drawColumns(pen, middle);
    else {
      for (let position = first; position < end; position++) this.drawSpan(pen, position, band);
      drawSpins(pen, run, run.spins.get(lane.id) ?? [], band);
    }
    drawFindings(pen, run, lane, [middle, this.barHeight]);
    if (this.height > this.barHeight) this.drawPriorities(pen, top + NUMBERS_HEIGHT / 2 + 1);
  }

  private drawSpan(pen: Pen, position: number, band: Band): void {
    const { run, lane } = this;
    const [middle] = band;
    const [from, to] = [lane.changes[position] as number, lane.changes[position + 1] ?? run.events.length];
    const [left, right] = [pen.x(run, from), pen.x(run, to)];
    const state = stateAfter(run.events, from, lane.id);
    if (state === 'running' || right > left) this.drawState(pen, state, left, right, middle);
    if (state === 'running') {
      const [start, end] = markTurn(pen, run, { from, to }, band);
      if (run.log.cpus > 1) pen.caption([String(run.events.cpu(from))], start, end, middle, pen.tones.paper);
    } else if (state === 'blocked' && right - left > 40 && run.events.other(from) > 0) {
      const text = run.object(run.events.other(from));
      const width = pen.widthOf(text) + 12;
      pen.caption([text], Math.max(left, Math.min(right, pen.right) - width), right, middle, pen.tones.blocked);
    }
  }

  private drawState(pen: Pen, state: State, left: number, right: number, middle: number): void {
    const { tones } = pen;
    if (state === 'running') pen.bar(left, right, middle, this.barHeight - 4, tones.running);
    else if (state === 'ready') pen.bar(left, right, middle, this.barHeight > 26 ? 6 : 4, tones.ready);
    else if (state === 'asleep') pen.bar(left, right, middle, 1, tones.faint);
    else if (state === 'blocked') {
      const height = Math.min(18, this.barHeight - 4);
      pen.bar(left, right, middle, height, tones['blocked-fill']);
      pen.frame(left, right, middle, height, tones.blocked);
    }
  }

  /** A column's height is the part of it that the thread ran. */
  private drawColumns(pen: Pen, middle: number): void {
    const { run, lane } = this;
    const { axis, left, width } = pen.view;
    const positions = run.positions[axis];
    const totals = ((this.totals ??= {})[axis] ??= this.runningTotals(positions));
    const perPixel = width / (pen.right - LEFT);
    let before: number | undefined;
    for (let x = LEFT; x < Math.min(pen.right, pen.x(run, run.events.length)) + COLUMN; x += COLUMN) {
      const position = pen.countLeftOf(run, lane.changes, x) - 1;
      const change = lane.changes[position];
      const state = change === undefined ? 'gone' : stateAfter(run.events, change, lane.id);
      const at = Math.min(left + (x - LEFT) * perPixel, positions.at(-1) as number);
      const total = (totals[position] ?? 0) + (state === 'running' ? at - (positions[change as number] as number) : 0);
      const share = (total - (before ?? total)) / (COLUMN * perPixel);
      before = total;
      if (state === 'blocked') pen.bar(x - COLUMN, x, middle, this.barHeight - 6, pen.tones['blocked-fill']);
      else if (state !== 'running') this.drawState(pen, state, x - COLUMN, x, middle);
      else if (share < 0.99) this.drawState(pen, 'ready', x - COLUMN, x, middle);
      if (share <= 0) continue;
      const height = Math.max(1, Math.round(share * (this.barHeight - 4)));
      pen.bar(x - COLUMN, x, middle + this.barHeight / 2 - 2 - height / 2, height, pen.tones.running);
    }
  }

  private runningTotals(positions: Float64Array): Float64Array {
    const { changes, id } = this.lane;
    let total = 0;
    return Float64Array.from(changes, (change, position) => {
      const previous = changes[position - 1];
      if (previous === undefined || stateAfter(this.run.events, previous, id) !== 'running') return total;
      return (total += (positions[change] as number) - (positions[previous] as number));
    });
  }

  private drawPriorities(pen: Pen, middle: number): void {
    const { run } = this;
    const points = run.plots.get('priority')?.get(this.lane.id) ?? [];
    const [first, end] = pen.inSight(run, points);
    const places = points.slice(first, end).map((point) => ({ point, x: Math.max(LEFT, pen.x(run, point)) }));
    pen.withFont('bold 10px', () => {
      for (const [index, { point, x }] of places.entries()) {
        const isCovered = (places[index + 1]?.x ?? Infinity) - x < 14;
        const isGone = pen.x(run, run.endOf(this.lane.id)) < LEFT;
        // The first stands before the lane begins, out of the arrows' way.
        const offset = point === points[0] && x > LEFT + 16 ? -14 : 7;
        if (!isCovered && !isGone) pen.text(String(run.events.value(point)), x + offset, middle, pen.tones.ink);
      }
    });
  }
}
