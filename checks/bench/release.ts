import { loadWithLibraries, RELEASE } from '../pinned/history.js';
import { duration, medians, size, type Benchmark, type Row } from './measure.js';
import { figures } from './one-cpu.js';

type Work = keyof typeof figures;

/** Today's kernel and the first release take turns in one process, each with its own copy of the benchmark. */
async function sideBySide(work: Work): Promise<Row[]> {
  const samplerAt = async (commit?: string): Promise<() => number> =>
    (await loadWithLibraries<{ figures: typeof figures }>('bench/one-cpu.ts', commit)).figures[work]();
  const [now, then] = medians(21, await samplerAt(), await samplerAt(RELEASE));
  const unit = work.includes('memory') ? size : duration;
  return [{ work, result: unit(now), baseline: `${RELEASE}: ${unit(then)}`, ratio: now / then, limit: 1.1 }];
}

export const againstRelease: Record<string, Benchmark> = Object.fromEntries(
  (Object.keys(figures) as Work[]).map((work, index) => [`release-${index + 1}`, () => sideBySide(work)]),
);
