import fc from 'fast-check';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { filesOf, job } from '../packages/playground/test/support.js';
import { newFolder, root, run, write } from './support.js';

// Every front end, and every export, reports the same figures for one run.

const duration = fc.integer({ min: 1, max: 24 }).map((quarters) => quarters / 4);
const steps = fc
  .tuple(fc.option(duration), duration, fc.option(duration), duration, fc.option(duration, { freq: 4 }))
  .map((ticks) => ticks.flatMap((each, place) => (each ? [place % 2 ? { run: each } : { io: each }] : [])));
const thread = fc.record({ arrival: duration, steps, deadline: fc.integer({ min: 8, max: 30 }) });
const CASES = fc
  .sample(fc.array(thread, { minLength: 3, maxLength: 5 }), { seed: 1, numRuns: 3 })
  .map((threads, index) => ({
    threads: threads.map((each, place) => ({ name: `t${place}`, ...each })),
    scheduler: ['fifo', 'rr', 'edf'][index],
    cpus: index + 1,
    switchCost: index / 4,
  }));

const byName = (threads) => Object.fromEntries(threads.map(({ name, jobs: _, ...figures }) => [name, figures]));

function readCsv(text) {
  const [columns, ...rows] = text
    .trim()
    .split('\n')
    .map((line) => line.split(','));
  return rows.map((cells) =>
    Object.fromEntries(cells.map((cell, place) => [columns[place], Number.isNaN(+cell) ? cell : +cell])),
  );
}

function readPage(data) {
  const { logs, metrics } = JSON.parse(data);
  const [{ columns, rows, means }] = metrics;
  const figuresOf = (cells) => Object.fromEntries(columns.map((column, place) => [column, cells[place]]));
  return {
    means,
    threads: Object.fromEntries(rows.map(([id, ...cells]) => [logs[0].threads[id].name, figuresOf(cells)])),
  };
}

test.each(CASES)('$scheduler on $cpus CPUs', async ({ threads: given, scheduler, cpus, switchCost }) => {
  const folder = newFolder();
  const text = JSON.stringify({ threads: given });
  write(join(folder, 'jobs.json'), text);
  const command = (words) =>
    run(
      `node '${join(root, 'packages/cli/dist/pintos-ts.cjs')}' ${words} --cpus ${cpus} --switch-cost ${switchCost}`,
      folder,
    );
  const simulate = (options) => command(`simulate jobs.json -sched=${scheduler} ${options}`);
  const pageIn = (name) => readPage(/id="data">([^<]*)/.exec(readFileSync(join(folder, name), 'utf8'))[1]);

  const { summary, threads: listed } = JSON.parse(simulate('--json --trace simulate.html'));
  const threads = byName(listed);
  const means = [summary.turnaround, summary.waiting, summary.response];
  expect(pageIn('simulate.html')).toEqual({ threads, means });
  expect(byName(readCsv(simulate('--csv')))).toEqual(threads);

  const printed = simulate('');
  for (const { name, arrival, finish, turnaround, waiting, response, cpu, blocked, missed } of listed) {
    expect(printed.replaceAll(/ +/g, ' ')).toContain(
      [name, arrival, finish, turnaround, waiting, response, cpu, blocked, missed].join(' '),
    );
  }
  expect(Number(/Missed deadlines: (\d+)/.exec(printed)?.[1] ?? 0)).toBe(summary.missed);

  const [row] = readCsv(command(`compare jobs.json ${scheduler} srtf --csv --trace compare.html`));
  expect([row.mean_turnaround, row.mean_waiting, row.mean_response]).toEqual(means);
  expect(pageIn('compare.html')).toEqual({ threads, means });

  const form = { schedulers: [scheduler], cpus: `${cpus}`, switchCost: `${switchCost}` };
  const { answer } = await job('simulate', filesOf({ 'jobs.json': text }), form);
  expect(answer.outcomes[0].summary).toEqual(summary);
  expect(byName(answer.outcomes[0].threads)).toEqual(threads);
  expect(readPage(answer.timeline)).toEqual({ threads, means });
});
