import Table from 'cli-table3';
import { execFileSync } from 'node:child_process';
import { cpus } from 'node:os';
import { parseArgs } from 'node:util';
import { exploring } from './exploring.js';
import type { Benchmark, Row } from './measure.js';
import { memory } from './memory.js';
import { page } from './page.js';
import { playground } from './playground.js';
import { rules } from './rules.js';
import { scale } from './scale.js';
import { startup } from './startup.js';
import { switching } from './switching.js';
import { tracing } from './tracing.js';

const benchmarks: Record<string, Benchmark> = {
  startup,
  ...switching,
  ...memory,
  ...scale,
  ...tracing,
  rules,
  exploring,
  page,
  playground,
};

/** Each gets a process of its own, so that none inherits another's heap or compiled code. */
function inChild(name: string): Row[] {
  process.stderr.write(`${name}\n`);
  const words = ['--expose-gc', process.argv[1] as string, '--child', name];
  return JSON.parse(execFileSync(process.execPath, words, { encoding: 'utf8' })) as Row[];
}

function cellsOf({ work, result, baseline, ratio }: Row): string[] {
  return [work, result, baseline ?? '', ratio === undefined ? '' : `${ratio.toFixed(2)}x`];
}

function report(patterns: string[]): void {
  const all = Object.keys(benchmarks);
  const names = all.filter((name) => patterns.length === 0 || patterns.some((pattern) => name.includes(pattern)));
  if (names.length === 0) {
    process.exitCode = 2;
    return console.error(`No benchmark matches. They are: ${all.join(', ')}`);
  }
  const head = ['Work', 'Result', 'Baseline', 'Ratio'];
  const table = new Table({ head, style: { head: [], border: [], compact: true } });
  table.push(...names.flatMap(inChild).map(cellsOf));
  console.log(`${cpus().length} x ${cpus()[0]?.model}, Node ${process.version}\n${table.toString()}`);
}

const { values, positionals } = parseArgs({ options: { child: { type: 'string' } }, allowPositionals: true });
if (values.child === undefined) report(positionals);
else console.log(JSON.stringify(await benchmarks[values.child]?.()));
