import { describe, expect, it } from 'vitest';
import { bugs, choices, clauses, solutionFor } from '../../testkit/test/solutions/cases.js';
import { probeKernel } from '../src/index.js';
import { judge } from '../src/judge/judge.js';
import { readLog } from '../src/log/read.js';
import { numbersOf } from '../src/report/result.js';
import { policyOf } from '../src/search/inquiry.js';
import { basicsOf } from '../src/workloads/basics.js';
import { aimed } from '../src/workloads/built-in.js';
import { randomWorkloads } from '../src/workloads/random.js';
import { emulatorFor, image, play } from './player.js';

/** From outside, these look like a breach of a neighbouring rule. */
const SHOWS_AS = {
  'the best donor counts even below the base': 6,
  'takes the given priority': 10,
  'skips idle seconds': 9,
};

/** These need something that a test of a real kernel cannot do: an arrival, a device, a nice at creation or without -mlfqs. */
const NEVER_CALLED = [
  'interrupt goes to the front',
  'no giving way after a arrival',
  'nice lowers the priority',
  'starts at the top',
  'the inherited nice wins',
  'a nice of 0 counts as none',
];

const probe = (set, quirks, runs) => probeKernel(image, emulatorFor(solutionFor(set, quirks)), { sets: [set], runs });

describe.each(Object.keys(choices))('a solution that %s permits', (set) => {
  it.each(choices[set].map(([, ...quirks]) => [quirks]))('passes: %j', async (quirks) => {
    const { findings, passed, sets } = await probe(set, quirks, 80);
    expect(findings.map(({ report }) => report)).toEqual([]);
    expect(passed).toBe(true);
    expect(sets[0].inconclusive).toBeLessThan(3);
  });
});

describe.each(Object.keys(clauses))('a solution that breaks a clause of %s', (set) => {
  it.each(clauses[set].filter(([, quirk]) => !NEVER_CALLED.includes(quirk)))(
    'gets a finding under rule %i: %s',
    async (rule, ...quirks) => {
      const { findings, passed } = await probe(set, quirks, 0);
      expect(passed).toBe(false);
      expect(findings.map((finding) => finding.rule)).toContain(SHOWS_AS[quirks[0]] ?? rule);
    },
  );
});

describe.each(Object.keys(bugs))('a solution that breaks %s', (set) => {
  const rules = new Set(numbersOf(set));
  const policy = policyOf(set);
  const workloads = [
    ...basicsOf[policy],
    ...aimed[policy],
    ...randomWorkloads(policy, policy === 'mlfqs' ? 15 : 600, 0),
  ];
  const cases = bugs[set].map(([, ...quirks]) => [quirks]).filter(([quirks]) => !NEVER_CALLED.includes(quirks.at(-1)));

  it.each(cases)('fails a workload of the default run: %j', (quirks) => {
    const isFaulty = (workload) => {
      const [{ runs }] = readLog(play(solutionFor(set, quirks), policy, [workload]));
      return judge(runs[0], rules).faults.length > 0;
    };
    expect(workloads.some(isFaulty)).toBe(true);
  });
});
