import { defineKernel } from '@pintos-ts/kernel-core';
import { defineWorkload } from '@pintos-ts/workload';
import { describe, expect, test } from 'vitest';
import { verify } from '../src/index.js';
import { bugs, clauses, solutionFor } from './solutions/cases.js';
import { refereed } from './solutions/runs.js';

const rows = (table) => table.map(([number, ...quirks]) => [number, quirks]);

describe.each(Object.keys(clauses))('%s, told and shrunk', (rules) => {
  test.each(rows(clauses[rules]))('rule %i: %s', (number, quirks) => {
    const plugin = solutionFor(rules, quirks);
    const { failure, report } = verify(plugin, { rules });
    expect(report).toMatch(new RegExp(`^Rule ${number}, .*\nAt tick ${failure?.time}:\n  Seen: .*\n  Required: `));
    const replay = defineWorkload(failure.workload).run(defineKernel({ schedulers: [plugin] }));
    expect(replay.outcome).toBe('finished');
    expect(replay.threads.length).toBeLessThanOrEqual(quirks.includes('donates through 7') ? 9 : 5);
    expect(replay.threads.map(({ name }) => name)).toEqual(expect.arrayContaining(failure.threads));
  });
});

// Shrinking is what takes the time, so these are only found.
describe.each(Object.keys(bugs))('%s, found in the default runs', (rules) => {
  test.each(rows(bugs[rules]))('rule %i: %s', (number, quirks) => {
    const broken = [];
    for (const { breach } of refereed(solutionFor(rules, quirks), rules)) {
      broken.push(breach?.number);
      if (broken.includes(number)) break;
    }
    expect(broken).toContain(number);
  });
});
