import { loadWithLibraries, RELEASE } from './history.js';
import { duration, medians, size, type Benchmark, type Row, type Sampler } from './measure.js';
import { figures } from './one-cpu.js';

type Work = keyof typeof figures;

/** The JIT treats two copies of the very same code differently, by as much as a sixth, so one pair would say little. */
const PAIRS = 15;
const ROUNDS = 5;

/** Today's kernel and the first release take turns in one process. Gives the pair of copies with the median ratio. */
async function sideBySide(work: Work): Promise<Row[]> {
  const samplerAt = async (commit?: string): Promise<Sampler> =>
    (await loadWithLibraries<{ figures: typeof figures }>('bench/one-cpu.ts', commit)).figures[work]();
  const pairs: [number, number][] = [];
  while (pairs.length < PAIRS) pairs.push(medians(ROUNDS, await samplerAt(), await samplerAt(RELEASE)));
  const [now, then] = pairs.sort((a, b) => a[0] / a[1] - b[0] / b[1])[PAIRS >> 1] as [number, number];
  const unit = work.includes('memory') ? size : duration;
  return [{ work, result: unit(now), baseline: `${RELEASE}: ${unit(then)}`, ratio: now / then, limit: 1.1 }];
}

export const againstRelease: Record<string, Benchmark> = Object.fromEntries(
  (Object.keys(figures) as Work[]).map((work, index) => [`release-${index + 1}`, () => sideBySide(work)]),
);
