import type { Run } from '../run.js';
import { cpuRows } from './cpus.js';
import { lockRow } from './holders.js';
import { jobsRow } from './jobs.js';
import { LaneRow, NUMBERS_HEIGHT } from './lane.js';
import type { Row } from './pen.js';
import { plotRows } from './plot.js';
import { RULER_HEIGHT } from './ruler.js';

const GAP = 8;

/** The rows of one run. */
export interface Section {
  readonly run: Run;
  readonly top: number;
  readonly barHeight: number;
  /** The middles of the bars: by CPU, and by thread less one. */
  readonly cpuMiddles: readonly number[];
  readonly laneMiddles: readonly number[];
}

/** Whether priorities matter, and change seldom enough to be written on the lanes. */
function hasFewPriorityChanges(run: Run): boolean {
  const changes = [...(run.plots.get('priority')?.values() ?? [])].reduce((sum, { length }) => sum + length, 0);
  return run.showsPriority && changes <= 10 * run.lanes.length && run.prioritiesDiffer;
}

/** Stacks the rows of all runs, below the ruler. */
export class Layout {
  readonly rows: Row[] = [];
  /** The top of each row. */
  readonly tops: number[] = [];
  readonly sections: Section[];
  bottom = RULER_HEIGHT;

  constructor(runs: readonly Run[]) {
    const laneCount = runs.reduce((sum, { lanes, cpus }) => sum + lanes.length + cpus.length - 1, 0);
    this.sections = runs.map((run) => this.addSection(run, laneCount, runs.length > 1));
  }

  private addSection(run: Run, laneCount: number, isCompared: boolean): Section {
    const top = this.bottom;
    const hasNumbers = laneCount <= 24 && hasFewPriorityChanges(run);
    const barHeight = laneCount <= 8 ? 30 : laneCount <= 24 && !hasNumbers ? 24 : 18;
    const cpuMiddles = cpuRows(run, isCompared ? run.title : undefined)
      .map((row) => this.add(row) - row.height / 2)
      .slice(-run.cpus.length);
    if (run.cpus.length > 1) this.bottom += GAP;
    const laneMiddles = run.lanes.map((lane) => {
      const bottom = this.add(new LaneRow(run, lane, barHeight + (hasNumbers ? NUMBERS_HEIGHT : 0), barHeight));
      const jobs = run.jobs.get(lane.id);
      if (jobs) this.add(jobsRow(run, jobs));
      return bottom - barHeight / 2;
    });
    this.bottom += GAP / 2;
    for (const [lock, changes] of run.holds) this.add(lockRow(run, lock, changes));
    this.bottom += GAP;
    for (const row of plotRows(run, isCompared)) this.add(row);
    this.bottom += GAP;
    return { run, top, barHeight, cpuMiddles, laneMiddles };
  }

  /** Returns the row's bottom. */
  private add(row: Row): number {
    this.rows.push(row);
    this.tops.push(this.bottom);
    return (this.bottom += row.height);
  }
}
