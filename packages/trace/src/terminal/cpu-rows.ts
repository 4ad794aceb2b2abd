import { eachTurn, type CpuLane } from '../analyse/cpus.js';
import type { History } from '../analyse/history.js';
import { largest, NOISE, Tally, type Grid } from './cells.js';
import type { Cell, Mark } from './marks.js';

type LetterOf = (thread: number) => string;

/** Who had one CPU: in each column, the thread that had most of it. */
export function cpuCells({ events }: History, grid: Grid, cpu: CpuLane, letterOf: LetterOf): Cell[] {
  const tally = new Tally<number | Mark>(grid);
  eachTurn(events, cpu, (thread, from, to) => {
    const start = grid.afterOverhead(from, to);
    tally.add(thread, start, grid.at(to), true);
    tally.add('overhead', grid.at(from), start);
  });
  for (const { thread, from, to } of cpu.spins) tally.move(thread, 'spinning', grid.at(from), grid.at(to));
  for (const { from, to } of cpu.idlings) tally.add('wasted', grid.at(from), grid.at(to));
  return tally.columns.map((shares) => {
    const key = largest(shares);
    if (typeof key !== 'number') return key && { mark: key };
    const isWhole = (shares.get(key) as number) > 1 - NOISE;
    return { mark: 'turn', symbol: isWhole ? letterOf(key) : letterOf(key).toLowerCase() };
  });
}

/** Who came to a CPU other than its last. */
export function migrationCells({ events, migrations }: History, grid: Grid, letterOf: LetterOf): Cell[] {
  const movers: (number | 'several' | undefined)[] = [];
  for (const { event } of migrations) {
    const [column, thread] = [grid.columnOf(grid.at(event)), events.thread(event)];
    movers[column] = (movers[column] ?? thread) === thread ? thread : 'several';
  }
  return Array.from(movers, (mover) =>
    typeof mover === 'number' ? { mark: 'turn', symbol: letterOf(mover) } : mover && { mark: mover },
  );
}
