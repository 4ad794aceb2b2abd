import { defineKernel } from '@pintos-ts/kernel-core';
import { mlfqs } from '@pintos-ts/sched-mlfqs';
import { priority } from '@pintos-ts/sched-priority';
import { defineWorkload } from '@pintos-ts/workload';
import { describe, expect, test } from 'vitest';
import { verify } from '../src/index.js';
import { generated } from '../src/workloads/dice.js';
import { forEither } from '../src/workloads/hard-cases.js';
import { choices, solutionFor } from './solutions/cases.js';

describe.each([priority(), mlfqs()])('the bundled $name', (plugin) => {
  const { name } = plugin;

  test.each([
    [[], name],
    [[], `${name}-handout`],
    [['-handout'], `${name}-handout`],
    [['-jitter=3'], name],
  ])('with %j keeps the rules of %s, and draws no note', (flags, rules) => {
    expect(verify(plugin, { flags, rules, runs: 25, seed: rules.length })).toMatchObject({ report: '', notes: [] });
  });

  test('with -handout breaks the full rules', () => {
    const { failure } = verify(plugin, { flags: ['-handout'], rules: name });
    expect([4, 5, 7]).toContain(failure.number);
  });
});

describe.each(Object.keys(choices))('%s leaves open', (rules) => {
  test.each(choices[rules].map(([note, ...quirks], seed) => [quirks, note, seed]))('%s', (quirks, note, seed) => {
    const plugin = solutionFor(rules, quirks);
    const { report, notes } = verify(plugin, { rules, runs: note === 'waiting time' ? 100 : 20, seed });
    expect(report).toBe('');
    expect([...plugin.unasked]).toEqual([]);
    if (note) expect(notes.join('\n')).toContain(note);
    else expect(notes).toEqual([]);
  });
});

test("the rules' workloads all finish", () => {
  const build = defineKernel({ schedulers: [priority()] });
  const outcomes = [...generated(forEither, 150, 1)].map((data) => defineWorkload(data).run(build).outcome);
  expect(new Set(outcomes)).toEqual(new Set(['finished']));
});
