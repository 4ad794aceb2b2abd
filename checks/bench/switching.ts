import { spawnSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { duration, grouped, medians } from './measure.js';
import type { Benchmark, Row, Sampler } from './measure.js';
import { severalCpus } from './cpus.js';
import { yielding } from './programs.js';
import { floor, mlfqsTick, pingPongSwitch, sleeping, steady } from './samplers.js';

const ROUNDS = 11;

function againstFloor(work: string, sampler: Sampler, threads: number): Row {
  const [ours, least] = medians(ROUNDS, sampler, floor(threads));
  return { work, result: duration(ours), baseline: `floor: ${duration(least)}`, ratio: ours / least };
}

/** Debian installs SimPy for its own Python, which need not be the first on PATH. */
function simPy(): Row {
  const script = fileURLToPath(new URL('../bench/ping_pong.py', import.meta.url));
  const runs = ['/usr/bin/python3', 'python3'].map((python) => spawnSync(python, [script], { encoding: 'utf8' }));
  const output = runs.find(({ status }) => status === 0)?.stdout;
  return { work: 'The same in SimPy', result: output ? duration(Number(output)) : 'not installed' };
}

const yieldAmong = (count: number): Row[] => [
  againstFloor(`Yield among ${grouped(count)} threads`, steady(yielding(count, Infinity)), count),
];

export const switching: Record<string, Benchmark> = {
  'yield-2': () => yieldAmong(2),
  'yield-1k': () => yieldAmong(1000),
  'yield-100k': () => yieldAmong(100_000),
  'ping-pong'() {
    return [againstFloor('Semaphore ping-pong, per switch', pingPongSwitch, 2), simPy()];
  },
  'mlfqs-tick'() {
    return [againstFloor('MLFQS tick, 60 computing threads', mlfqsTick, 60)];
  },
  'long-sleep'() {
    const [long, short] = medians(ROUNDS, sleeping(900_000_000), sleeping(900));
    const baseline = `900 ticks: ${duration(short)}`;
    return [{ work: 'A sleep of 900,000,000 ticks', result: duration(long), baseline, ratio: long / short }];
  },
  ...severalCpus,
};
