import { expect, test } from 'vitest';
import { defineKernel } from '../src/index.js';
import { probe, roundRobin } from './support.js';

const quantum = { name: 'quantum', help: '', default: 4, min: 1, integer: true };
const label = { name: 'label', help: '', default: 'none' };
const eager = { name: 'eager', help: '', default: false };
let seen;
const spy = (host) => void (seen = [host.flag(quantum), host.flag(label), host.flag(eager), host.random()]);
const build = defineKernel({
  schedulers: [
    roundRobin(),
    roundRobin(spy, { name: 'tuned', aliases: ['alias'], flags: [quantum, label, eager] }),
    roundRobin(undefined, { name: 'mlfqs', flags: [eager] }),
  ],
});

test('flags choose the scheduler, and reach it typed', () => {
  expect([[], ['-mlfqs'], ['-sched=alias']].map((flags) => build.boot(flags).scheduler.name)).toEqual([
    'plain',
    'mlfqs',
    'tuned',
  ]);
  const defaults = seen;
  build.boot(['-quantum=2', '-label=a=b', '-eager', '-sched=tuned', '-rs=7']);
  expect([defaults.slice(0, 3), seen.slice(0, 3)]).toEqual([
    [4, 'none', false],
    [2, 'a=b', true],
  ]);
  expect(seen[3]).not.toBe(defaults[3]);
});

test('flags are dealt to the schedulers that have them', () => {
  expect(build.dealFlags(['-q', '-eager', '-sched=tuned'], ['plain', 'mlfqs'])).toEqual([
    ['-q'],
    ['-q', '-eager', '-mlfqs'],
  ]);
  expect(() => build.dealFlags(['-quantum=2'], ['plain', 'mlfqs'])).toThrow('a flag of tuned, not of plain, mlfqs');
});

test.each([
  ['-mlfq', 'unknown flag -mlfq. Did you mean -mlfqs?'],
  ['-tuned', 'Did you mean -sched=tuned?'],
  ['-sched=tund', 'Did you mean "tuned"?'],
  ['-sched', 'needs a value'],
  ['-mlfqs -sched=tuned', 'choose different schedulers'],
  ['-eager', 'a flag of tuned, mlfqs, not of plain'],
  ['-mlfqs -eager=1', 'takes no value'],
  ['-sched=tuned -quantum=0', 'at least 1'],
  ['-sched=tuned -quantum=1.5', 'must be an integer'],
  ['-sched=tuned -quantum=x', 'must be a number'],
  ['-jitter=-1', 'from 0 to 4294967295'],
  ['mlfqs', 'is no flag'],
])('%s is refused', (flags, message) => {
  expect(() => build.boot(flags.split(' '))).toThrow(
    expect.objectContaining({ name: 'BootError', message: expect.stringContaining(message) }),
  );
});

test.each([
  ['at least one scheduler', () => ({ schedulers: [] })],
  ['was not called', () => ({ schedulers: [roundRobin] })],
  ['two schedulers are named "plain"', () => ({ schedulers: [roundRobin(), roundRobin()] })],
  ["the kernel's own flag", () => ({ schedulers: [roundRobin(undefined, { flags: [{ ...eager, name: 'rs' }] })] })],
  ['a method pick()', () => ({ schedulers: [roundRobin(() => ({ pick: undefined }))] })],
  ['from 19 to 1000', () => ({ schedulers: [roundRobin()], frequency: 5 })],
  ['which "probe" has', () => ({ schedulers: [roundRobin()], devices: [probe, { ...probe }] })],
])('a bad build is refused: %s', (message, parts) => {
  expect(() => defineKernel(parts()).boot()).toThrow(message);
});
