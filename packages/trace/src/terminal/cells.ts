import { eachSpan, type Lane } from '../analyse/lane.js';
import type { History } from '../analyse/history.js';

export type Mark = 'running' | 'ready' | 'blocked' | 'asleep' | 'inverted';

export const SYMBOLS: Record<Mark, string> = { running: '█', ready: '·', blocked: 'x', asleep: 'z', inverted: '!' };
/** For a column in which a thread ran for only a part. */
const EIGHTHS = '▁▂▃▄▅▆▇█';
const NOISE = 1e-6;

/** One row of a chart. It adds up how much of each column a thread spends in each state. */
export class Cells {
  cpuTime = 0;
  private readonly shares: Partial<Record<Mark, number>>[];
  private readonly history: History;
  private readonly columnOf: (event: number) => number;

  constructor(history: History, columns: number, columnOf: (event: number) => number) {
    this.shares = Array.from({ length: columns }, () => ({}));
    this.history = history;
    this.columnOf = columnOf;
  }

  addLane(lane: Lane): this {
    eachSpan(this.history.events, lane, (state, from, to) => this.add(state, from, to));
    for (const { thread, stretches } of this.history.inversions) {
      if (thread === lane.id) for (const [from, to] of stretches) this.add('inverted', from, to);
    }
    return this;
  }

  addRunning(lane: Lane): void {
    eachSpan(this.history.events, lane, (state, from, to) => state === 'running' && this.add(state, from, to));
  }

  /** The row as stretches of one mark, with no blanks at its end. */
  runs(): { mark: Mark | undefined; text: string }[] {
    const runs: ReturnType<Cells['runs']> = [];
    for (const shares of this.shares) {
      const mark = markOf(shares);
      const eighths = Math.max(1, Math.min(8, Math.floor((shares.running ?? 0) * 8 + NOISE)));
      const text = mark === 'running' ? EIGHTHS.charAt(eighths - 1) : mark ? SYMBOLS[mark] : ' ';
      const last = runs.at(-1);
      if (last && last.mark === mark) last.text += text;
      else runs.push({ mark, text });
    }
    return runs.at(-1)?.mark ? runs : runs.slice(0, -1);
  }

  private add(mark: Mark, from: number, to: number): void {
    const { events } = this.history;
    if (mark === 'running') this.cpuTime += events.time(to) - events.time(from);
    const [start, end] = [this.columnOf(from), this.columnOf(to)];
    const first = Math.min(Math.floor(start + NOISE), this.shares.length - 1);
    // A turn on the CPU is shown even if it took no time.
    const last = Math.max(Math.ceil(end - NOISE) - 1, mark === 'running' ? first : -1);
    for (let column = first; column <= last; column++) {
      const shares = this.shares[column];
      if (shares) shares[mark] = (shares[mark] ?? 0) + Math.min(end, column + 1) - Math.max(start, column);
    }
  }
}

function markOf(shares: Partial<Record<Mark, number>>): Mark | undefined {
  if (shares.running !== undefined) return 'running';
  if (shares.inverted !== undefined) return 'inverted';
  return (Object.entries(shares) as [Mark, number][]).sort((a, b) => b[1] - a[1])[0]?.[0];
}
