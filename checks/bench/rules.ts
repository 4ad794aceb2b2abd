import { execFileSync } from 'node:child_process';
import { createRequire } from 'node:module';
import { duration, medians, nanoseconds, type Benchmark } from './measure.js';

const command = createRequire(import.meta.url).resolve('@pintos-ts/cli/dist/pintos-ts.cjs');

// A scheduler that passes, so that every workload is run. One that did not would make the command throw here.
export const rules: Benchmark = () =>
  ['priority', 'mlfqs'].map((name) => {
    const words = ['verify', name, '--rules', name];
    const [time] = medians(5, () => nanoseconds(() => execFileSync(process.execPath, [command, ...words])));
    const work = `pintos-ts ${words.join(' ')}`;
    return { work, result: duration(time) };
  });
