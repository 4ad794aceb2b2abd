import { defineKernel, Queue } from '@pintos-ts/kernel-core';
import { expect, test } from 'vitest';
import { grade, runTests, tests } from '../src/index.js';
import { selectTests } from '../src/suite.js';

const plain = {
  name: 'mlfqs',
  create() {
    const ready = new Queue();
    return { enqueue: (thread) => ready.push(thread), pick: () => ready.pop() };
  },
};
const results = runTests(defineKernel({ schedulers: [plain] }));
const resultOf = (name) => results.find(({ test }) => test.name === name);

test('a scheduler with no priorities passes only the tests that need none', () => {
  expect(results.filter(({ passed }) => passed).map(({ test }) => test.name)).toEqual([
    'alarm-single',
    'alarm-multiple',
    'alarm-simultaneous',
    'alarm-zero',
    'alarm-negative',
    'mlfqs-fair-2',
    'mlfqs-fair-20',
  ]);
});

test('a test that finds a fault prints FAIL and panics', () => {
  expect(resultOf('mlfqs-load-1').run.output).toMatch(/\(mlfqs-load-1\) FAIL: .* after 46 seconds\nKernel PANIC/);
});

test.each([
  ['alarm-zero', 'Boot complete.\n', '', 'boot or power-off'],
  ['alarm-zero', '(alarm-zero) end\n', '', '"begin" to "end"'],
  ['alarm-multiple', 'product=20', 'product=999', '+ product=999'],
  ['mlfqs-fair-2', /.*Thread 1.*\n/, '', 'missing'],
  ['mlfqs-fair-2', 'received 1500', 'received 1551', 'too high'],
])('%s fails when its output is changed (%#)', (name, from, to, message) => {
  const { test, run } = resultOf(name);
  expect(test.judge({ ...run, output: run.output.replace(from, to) })).toContain(message);
});

test("the grade follows PintOS's rubric", () => {
  expect(grade(results).groups.map(({ points, maxPoints }) => `${points}/${maxPoints}`)).toEqual([
    '14/18',
    '0/38',
    '8/37',
  ]);
  expect(grade(results).percent).toBeCloseTo((14 / 18) * 20 + (8 / 37) * 40);
  expect(grade(tests.map((test) => ({ test, passed: true }))).percent).toBe(100);
});

test.each([
  [[], 27],
  [['donate'], 7],
  [['mlfqs-fair-2'], 1],
  [['tests/threads/alarm-*', '*-zero'], 6],
])('%j selects %d tests', (patterns, count) => expect(selectTests(patterns)).toHaveLength(count));

test('an unknown test suggests the nearest', () => {
  expect(() => selectTests(['alarm-singel('])).toThrow('Did you mean "alarm-single"?');
});
