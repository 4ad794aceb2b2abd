import { defineKernel, Queue } from '@pintos-ts/kernel-core';
import { expect, test } from 'vitest';
import { defineTest, grade, runTests, tests } from '../src/index.js';
import { describePintosTests } from '../src/vitest.js';

const fifo = (name) => ({
  name,
  flags: [{ name: `${name}-only`, default: false, description: '' }],
  create() {
    const ready = new Queue();
    return { enqueue: (thread) => ready.push(thread), pick: () => ready.pop() };
  },
});
const build = defineKernel({ schedulers: [fifo('plain'), fifo('mlfqs'), fifo('other')] });
const hello = {
  name: 'alarm-hello',
  *main({ msg }) {
    msg('hello');
  },
};
const runOne = (test, flags = []) => runTests(build, { tests: [test], patterns: [test.name], flags })[0];

test('each of the 27 says what it is about, in a sentence of its own', () => {
  for (const { about } of tests) expect(about).toMatch(/^[A-Z].{20,110}\.$/);
  expect(new Set(tests.map(({ about }) => about)).size).toBe(27);
});

test('extra tests follow the 27, and patterns match them', () => {
  const options = { tests: [defineTest(hello)] };
  const names = (patterns) => runTests(build, { ...options, patterns }).map(({ test }) => test.name);
  expect(names(['hello', '*-zero'])).toEqual(['alarm-zero', 'alarm-hello']);
  expect(() => names(['alarm-helo'])).toThrow('Did you mean "alarm-hello"?');
});

test.each([
  [{}, ''],
  [{ expected: ['hello'] }, ''],
  [{ expected: ['goodbye'] }, '- goodbye\n+ hello'],
  [{ expected: [] }, '+ hello'],
  [{ main: ({ fail }) => fail('too soon') }, 'too soon'],
  [{ main: ({ timer }) => timer.sleep(200), timeLimit: 1 }, 'TIMEOUT'],
])('the verdict on a test with %o', (change, fault) => {
  const result = runOne(defineTest({ ...hello, ...change }));
  expect(result).toMatchObject({ passed: fault === '', fault: expect.stringContaining(fault) });
});

test.each([
  [{}, '-q -plain-only'],
  [{ flags: ['-jitter=3'] }, '-q -plain-only -jitter=3'],
  [{ group: 'mlfqs' }, '-q -mlfqs-only -mlfqs'],
  [{ group: 'mlfqs', flags: ['-rs=1'] }, '-q -mlfqs-only -mlfqs -rs=1'],
  [{ flags: ['-sched=other', '-other-only'] }, '-q -sched=other -other-only'],
])('a test with %j boots with %s', (change, flags) => {
  const { run } = runOne(defineTest({ ...hello, ...change }), ['-plain-only', '-mlfqs-only']);
  expect(run.output).toContain(`Kernel command line: ${flags} run`);
});

test.each([
  [{ name: '../up' }, 'needs name to be a word'],
  [{ name: 'hello' }, '"hello" needs group to be "alarm", "priority" or "mlfqs"'],
  [{ points: -1 }, 'needs points'],
  [{ main: undefined }, 'needs main'],
  [{ expected: 'hello' }, 'needs expected to be a list'],
  [{ expect: [] }, 'Did you mean "expected"?'],
  [{ flags: ['-jiter=1'] }, '"alarm-hello" cannot boot with -jiter=1: unknown flag'],
  [{ name: 'alarm-Zero' }, 'has the name of one of the PintOS tests'],
])('a test with %j is refused', (change, message) => {
  expect(() => runOne(defineTest({ ...hello, ...change }))).toThrow(message);
});

test('tests that are not made by defineTest are checked too', () => {
  const made = defineTest(hello);
  expect(() => runTests(build, { tests: [made, made] })).toThrow('has the name of another extra test');
  expect(() => runTests(build, { tests: [null] })).toThrow('must come from defineTest');
  expect(() => runOne({ ...made, judge: () => true })).toThrow('needs its judge to return');
  expect(runOne({ ...made, judge: () => expect(1).toBe(2) }).passed).toBe(false);
});

test('an extra test counts within its group, whose share stays', () => {
  const all = tests.map((test) => ({ test, passed: true }));
  const extra = defineTest({ ...hello, points: 2 });
  expect(grade([...all, { test: extra, passed: false }]).percent).toBe(98);
  expect(grade([...all, { test: extra, passed: true }]).percent).toBe(100);
});

test('an extra test that a pattern left out wins nothing', () => {
  const results = runTests(build, { tests: [defineTest({ ...hello, points: 2 })], patterns: ['alarm-zero'] });
  expect(grade(results).groups[0]).toMatchObject({ points: 1, maxPoints: 20, percent: 1 });
});

test('a kernel with several CPUs is refused', () => {
  const several = defineKernel({ schedulers: [{ ...fifo('plain'), multiCpu: true }], cpus: 2 });
  expect(() => runTests(several, { patterns: ['alarm-zero'] })).toThrow('assume one CPU');
});

describePintosTests(build, { tests: [defineTest({ ...hello, expected: ['hello'] })], patterns: ['hello'] });
