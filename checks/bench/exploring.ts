import { explore } from '@pintos-ts/testkit';
import { execFileSync } from 'node:child_process';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import philosophers from '../../examples/races/src/philosophers-mended.js';
import { build, grouped, nanoseconds, type Benchmark } from './measure.js';

const command = createRequire(import.meta.url).resolve('@pintos-ts/cli/dist/pintos-ts.cjs');
const file = join(dirname(command), '../../../examples/races/src/philosophers-mended.ts');
/** Enough for the time to start and to warm up not to count. */
const RUNS = 20_000;

// The command does more: it evaluates the program's files afresh for every run.
export const exploring: Benchmark = async () => {
  const words = ['explore', file, '--bound', '5', '--runs', String(RUNS)];
  const ofCommand = nanoseconds(() => execFileSync(process.execPath, [command, ...words]));
  const start = performance.now();
  await explore(build, philosophers, { bound: 5, runs: RUNS });
  const ofLibrary = (performance.now() - start) * 1e6;
  const rate = (time: number): string => `${grouped(Math.round((RUNS * 1e9) / time))} runs/s`;
  const [result, baseline] = [rate(ofCommand), `the library: ${rate(ofLibrary)}`];
  return [{ work: 'pintos-ts explore, three philosophers', result, baseline, ratio: ofLibrary / ofCommand }];
};
