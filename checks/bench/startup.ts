import { execFileSync } from 'node:child_process';
import { createRequire } from 'node:module';
import { duration, medians, nanoseconds, type Benchmark, type Sampler } from './measure.js';

const command = createRequire(import.meta.url).resolve('@pintos-ts/cli/dist/pintos-ts.cjs');

// With no environment, because a variable such as NODE_EXTRA_CA_CERTS slows every start and so flatters the ratio.
const node =
  (...words: string[]): Sampler =>
  () =>
    nanoseconds(() => execFileSync(process.execPath, words, { env: {} }));

export const startup: Benchmark = () => {
  const [check, bare] = medians(31, node(command, 'check'), node('-e', '0'));
  const baseline = `node -e 0: ${duration(bare)}`;
  return [{ work: 'pintos-ts check, whole process', result: duration(check), baseline, ratio: check / bare, limit: 3 }];
};
