import { defineKernel } from '@pintos-ts/kernel-core';
import { mlfqs } from '@pintos-ts/sched-mlfqs';
import { priority } from '@pintos-ts/sched-priority';
import { defineWorkload } from '@pintos-ts/workload';
import { describe, expect, test } from 'vitest';
import { ruleSets, verify } from '../src/index.js';
import { threadCount } from '../src/search/steps.js';
import { generated } from '../src/workloads/dice.js';
import { forEither } from '../src/workloads/hard-cases.js';
import { refereed, refereeOf } from './solutions/runs.js';
import { choices, solutionFor } from './solutions/cases.js';

describe.each([priority(), mlfqs()])('the bundled $name', (plugin) => {
  const { name } = plugin;

  test.each([
    [[], name],
    [[], `${name}-handout`],
    [['-handout'], `${name}-handout`],
    [['-jitter=3'], name],
  ])('with %j keeps the rules of %s, and draws no note', (flags, rules) => {
    expect(verify(plugin, { flags, rules, runs: 12, seed: rules.length })).toMatchObject({ report: '', notes: [] });
  });

  test('with -handout breaks the full rules', () => {
    const { failure } = verify(plugin, { flags: ['-handout'], rules: name });
    expect([4, 5, 7]).toContain(failure.number);
  });
});

const LEAST_RUNS = 15;
/** Half a minute under load, in which the last digits have time to drift. */
const marathon = defineWorkload({
  threads: [-20, 0, 19, 20].map((nice) => ({ name: `n${nice}`, nice, steps: [{ run: 800 }] })),
});

describe.each(Object.keys(choices))('%s leaves open', (rules) => {
  test.each(choices[rules].map(([note, ...quirks]) => [quirks, note]))('%s', (quirks, note) => {
    const plugin = solutionFor(rules, quirks);
    let notes = '';
    let runs = 0;
    for (const referee of refereed(plugin, rules)) {
      expect([referee.breach, referee.kernel.result?.outcome]).toEqual([undefined, 'finished']);
      notes += [...referee.notes].join();
      if (++runs >= LEAST_RUNS && notes.includes(note) && plugin.unasked.size === 0) break;
    }
    if (note === 'last digits') expect(refereeOf(plugin, rules, marathon).breach).toBeUndefined();
    for (const { workload, frequency } of ruleSets[rules].cases) {
      const isHeavy = threadCount(workload) > 50;
      if (isHeavy && note !== 'last digits') continue;
      expect(refereeOf(plugin, rules, defineWorkload(workload), frequency).breach).toBeUndefined();
    }
    expect([...plugin.unasked]).toEqual([]);
    expect(notes).toEqual(note ? expect.stringContaining(note) : '');
  });
});

test('a pass comes with the notes', () => {
  const verification = verify(solutionFor('priority', ['two-tick slices']), { rules: 'priority', runs: 20 });
  expect(verification).toMatchObject({ report: '', notes: [expect.stringContaining('to an equal')] });
});

test("the rules' workloads all finish", () => {
  const build = defineKernel({ schedulers: [priority()] });
  const outcomes = [...generated(forEither, 150, 1)].map((data) => defineWorkload(data).run(build).outcome);
  expect(new Set(outcomes)).toEqual(new Set(['finished']));
});
