import { eachTurn, type CpuLane } from '../analyse/cpus.js';
import type { History } from '../analyse/history.js';
import { largest, NOISE, runningCell, Tally, type Grid } from './cells.js';
import type { Cell, Mark } from './marks.js';

/** Only the threads with a row of their own have one. */
type Letters = ReadonlyMap<number, string>;

/** Who had one CPU: in each column, the letter of the thread that did most of the work, or else how busy it was. */
export function cpuCells({ events }: History, grid: Grid, cpu: CpuLane, letters: Letters): Cell[] {
  const tally = new Tally<number | Mark>(grid);
  eachTurn(events, cpu, (thread, from, to) => {
    const start = grid.afterOverhead(from, to);
    tally.add(thread, start, grid.at(to), true);
    tally.add('overhead', grid.at(from), start);
  });
  for (const { thread, from, to } of cpu.spins) tally.move(thread, 'spinning', grid.at(from), grid.at(to));
  for (const { from, to } of cpu.idleStretches) tally.add('wasted', grid.at(from), grid.at(to));
  return tally.columns.map((shares) => {
    const key = largest(shares);
    if (typeof key !== 'number') return key && { mark: key };
    const [letter, own] = [letters.get(key), shares.get(key) as number];
    const busy = [...shares].reduce((sum, [each, share]) => (each === 'wasted' ? sum : sum + share), 0);
    if (letter === undefined || own < busy / 2 - NOISE) return runningCell(busy);
    return { mark: 'turn', symbol: own > 1 - NOISE ? letter : letter.toLowerCase() };
  });
}

/** Who came to a CPU other than its last. */
export function migrationCells({ events, migrations }: History, grid: Grid, letters: Letters): Cell[] {
  const movers: (number | 'several' | undefined)[] = [];
  for (const { event } of migrations) {
    const [column, thread] = [grid.columnOf(grid.at(event)), events.thread(event)];
    movers[column] = (movers[column] ?? thread) === thread ? thread : 'several';
  }
  return Array.from(movers, (mover) => {
    if (mover === undefined) return undefined;
    const symbol = mover === 'several' ? undefined : letters.get(mover);
    return symbol === undefined ? { mark: 'several' } : { mark: 'turn', symbol };
  });
}
