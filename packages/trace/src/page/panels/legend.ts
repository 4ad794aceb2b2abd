import type { Run } from '../run.js';

/** The parts of the legend and of the key list that only some runs need. */
const NEEDS: Record<string, (run: Run) => boolean> = {
  cpus: ({ log }) => log.cpus > 1,
  migration: ({ migrations }) => migrations.length > 0,
  overhead: ({ switches, events }) => switches.some((event) => events.overhead(event) > 0),
  spinning: ({ spins }) => spins.size > 0,
  wasted: ({ cpus }) => cpus.some(({ idleStretches }) => idleStretches.length > 0),
  jobs: ({ jobs }) => jobs.size > 0,
};

export function showLegend(runs: readonly Run[]): void {
  for (const [name, isNeeded] of Object.entries(NEEDS)) {
    const hidden = !runs.some(isNeeded);
    for (const part of document.querySelectorAll<HTMLElement>(`[data-for=${name}]`)) part.hidden = hidden;
  }
}
