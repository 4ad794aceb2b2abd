import { defineKernel } from '@pintos-ts/kernel-core';
import { runTests } from '@pintos-ts/pintos-tests';
import { mlfqs } from '@pintos-ts/sched-mlfqs';
import { priority } from '@pintos-ts/sched-priority';
import { describe, expect, test } from 'vitest';
import { diceFrom, times } from '../src/workloads/dice.js';
import { choices, solutionFor } from './solutions/cases.js';

const OPEN_QUESTIONS = [
  ['inherits'],
  ['counts waking sleepers'],
  ['rounds the result', 'truncates the quarter', 'rounds the quarter'],
  ['truncates the figures'],
  ['u c r', 'c r u', 'u r c', 'r c u', 'r u c'].map((jobs) => `order ${jobs}`),
  ['16.16', 'floating point', 'rounds products', 'floors products'],
  ['rounds the coefficients'],
  ['multiplies before it divides'],
  ['moves to the front', 'moves to the back'],
];
const dice = diceFrom(1);
const mixtures = times(8, () => OPEN_QUESTIONS.flatMap((answers) => (dice.chance(0.6) ? dice.oneOf(answers) : [])));
const variantsOf = (name) => choices[name].map(([, ...quirks]) => quirks);

describe.each([
  ['priority', variantsOf('priority'), ['alarm', 'priority']],
  ['mlfqs', [...variantsOf('mlfqs'), ...mixtures], ['mlfqs']],
])('a %s that the rules allow passes its PintOS tests', (name, variants, patterns) => {
  test.each(variants.map((quirks) => [quirks]))('%j', (quirks) => {
    const schedulers = [priority(), mlfqs()].map((each) => (each.name === name ? solutionFor(name, quirks) : each));
    const results = runTests(defineKernel({ schedulers }), { patterns });
    expect(results).toHaveLength(name === 'mlfqs' ? 9 : 18);
    expect(results.filter(({ passed }) => !passed).map(({ name, fault }) => `${name}: ${fault}`)).toEqual([]);
  });
});
