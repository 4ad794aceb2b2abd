import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { duration, medians, nanoseconds, type Benchmark, type Sampler } from './measure.js';

const command = createRequire(import.meta.url).resolve('@pintos-ts/cli/dist/pintos-ts.cjs');

/** The least that prints what `simulate -sched=fifo --csv` does: no checks, no kernel, and columns in a fixed order. */
const PLAIN_SCRIPT = String.raw`
const rows = require('node:fs').readFileSync(process.argv[1], 'utf8').trim().split('\n').slice(1);
const jobs = rows.map((row) => {
  const [name, arrival, burst] = row.split(',');
  return { name, arrival: Number(arrival), burst: Number(burst), finish: 0 };
});
let now = 0;
for (const job of jobs.toSorted((a, b) => a.arrival - b.arrival)) job.finish = now = Math.max(now, job.arrival) + job.burst;
const lines = jobs.map(({ name, arrival, burst, finish }) => {
  const waiting = finish - arrival - burst;
  return [name, arrival, finish, finish - arrival, waiting, waiting, burst, 0].join(',');
});
console.log('name,arrival,finish,turnaround,waiting,response,cpu,blocked\n' + lines.join('\n'));`;

/** The whole command on the largest table that it takes, in a 768 MB heap, and on one that is a row too long. */
export const tables =
  (tableOf: (rows: number) => string): Benchmark =>
  () => {
    const folder = mkdtempSync(join(tmpdir(), 'pintos-ts-bench-'));
    const [full, over] = [join(folder, 'full.csv'), join(folder, 'over.csv')];
    const answers = new Set<string>();
    const node =
      (status: number, ...words: string[]): Sampler =>
      () =>
        nanoseconds(() => {
          const run = spawnSync(process.execPath, ['--max-old-space-size=768', ...words], { maxBuffer: 2 ** 28 });
          if (run.status !== status) throw new Error(`exit status ${run.status}: ${run.stderr.toString()}`);
          if (status === 0) answers.add(run.stdout.toString('latin1'));
        });
    try {
      writeFileSync(full, tableOf(1_000_000));
      writeFileSync(over, tableOf(1_000_001));
      const [ours, plain, refusal] = medians(
        3,
        node(0, command, 'simulate', full, '-sched=fifo', '--csv'),
        node(0, '-e', PLAIN_SCRIPT, full),
        node(2, command, 'simulate', over),
      );
      if (answers.size !== 1) throw new Error('the command and the plain script disagree');
      return [
        {
          work: 'simulate 1,000,000 rows, 768 MB heap',
          result: duration(ours),
          baseline: `plain script: ${duration(plain)}`,
          ratio: ours / plain,
        },
        {
          work: '  refusing one row more',
          result: duration(refusal),
        },
      ];
    } finally {
      rmSync(folder, { recursive: true });
    }
  };
