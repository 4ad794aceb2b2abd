import { pickFrom, Queue } from '@pintos-ts/kernel-core';
import { readWorkload } from '@pintos-ts/workload';
import { expect, test } from 'vitest';
import { openBench } from '../src/bench.js';
import { comparisonOf, rounded } from '../src/measures.js';
import { simulate } from '../src/simulate.js';
import { failureFile, verify } from '../src/verify.js';

function create(host) {
  const ready = new Queue();
  return { enqueue: (thread) => ready.push(thread), pick: pickFrom(host, ready) };
}
const file = (source, plugin) => ({ source, load: async () => ({ default: { create, ...plugin } }) });
const namesOn = ({ build }) => build.schedulers.map(({ name }) => name);

test('a plugin takes the place of the bundled scheduler of its name', async () => {
  const bench = await openBench({ plugins: [file('a.ts', { name: 'priority' })] });
  expect(bench.build.schedulerFor([])).toBe(bench.modules[0].plugins[0]);
  expect(namesOn(bench)).toEqual(namesOn(await openBench({})));
});

test('or stands beside it under a free name', async () => {
  const plugins = ['a.ts', 'b.ts'].map((source) => file(source, { name: 'edf' }));
  expect(namesOn(await openBench({ plugins, keepsBundled: true }))).toEqual(
    expect.arrayContaining(['edf', 'my-edf', 'my-my-edf']),
  );
  await expect(openBench({ plugins })).rejects.toThrow('two plugins are named "edf": in a.ts and in b.ts');
});

test("a further scheduler steps aside if it would refuse a plugin's flag", async () => {
  const plugins = [file('a.ts', { name: 'mine', flags: [{ name: 'quanta', help: '', default: '' }] })];
  expect(namesOn(await openBench({ plugins, flags: ['-quanta=1,2'] }))).toContain('mlfq');
  expect(namesOn(await openBench({ plugins, flags: ['-quanta=short'] }))).not.toContain('mlfq');
});

test("a failure's file is a workload on which the scheduler fails again", async () => {
  const forgetful = { name: 'mine', create: () => ({ enqueue() {}, pick() {} }) };
  const bench = await openBench({ plugins: [file('a.ts', forgetful)] });
  const { summary, failure } = await verify(bench, 'mine', { runs: 5 });
  expect(summary).toBe('broke the contract');
  const { outcome } = await simulate(bench, readWorkload(failureFile(failure.workload)), { flags: ['-sched=mine'] });
  expect(outcome).toBe('panic');
});

test('a run that did not finish wins no column', async () => {
  const [bench, jobs] = [await openBench({}), readWorkload('name,burst\na,300\nb,1')];
  const runs = [await simulate(bench, jobs, {}), await simulate({ ...bench, timeLimit: 1 }, jobs, {})];
  expect(comparisonOf(runs).map(({ cells }) => cells.map(({ isBest }) => isBest))).toEqual(
    Array(8).fill([true, false]),
  );
});

test('means have two places, or two digits if they are small', () => {
  expect([17 / 3, 0.004567, 0, null].map(rounded)).toEqual(['5.67', '0.0046', '0', '-']);
});
