import type { RunResult } from '@pintos-ts/kernel-core';
import type { PintosTest } from './test.js';

// An instructor's tests may come from plain JavaScript, so their types prove nothing.

type Demand = readonly [holds: (value: unknown) => boolean, wanted: string];

const isText = (value: unknown): value is string => typeof value === 'string';
export const isTextList = (value: unknown): value is string[] => Array.isArray(value) && value.every(isText);
const isFunction = (value: unknown): boolean => typeof value === 'function';

export const DEMANDS = {
  // A name becomes a file's name, a pattern and a word of a command.
  name: [(name) => isText(name) && /^\w[\w.-]*$/.test(name), 'a word of letters, digits, "-", "_" and "."'],
  about: [(about) => about === undefined || isText(about), 'a sentence'],
  group: [(group) => group === 'alarm' || group === 'priority' || group === 'mlfqs', '"alarm", "priority" or "mlfqs"'],
  points: [(points) => Number.isFinite(points) && Number(points) >= 0, 'a number, 0 or more'],
  flags: [isTextList, "a list such as ['-jitter=1']"],
  timeLimit: [(limit) => typeof limit === 'number' && limit > 0, 'a positive number of seconds'],
  main: [isFunction, 'a generator function'],
  judge: [isFunction, 'a function'],
} satisfies Record<keyof PintosTest, Demand>;

export function badTest(name: unknown, fault: string): Error {
  const test = isText(name) ? `the test ${show(name)}` : 'a test';
  return Object.assign(new Error(`${test} ${fault}`), { name: 'BadTestError' });
}

export function demand(name: unknown, key: string, value: unknown, [holds, wanted]: Demand): void {
  if (!holds(value)) throw badTest(name, `needs ${key} to be ${wanted}, got ${show(value)}`);
}

export function checkTest(test: PintosTest): void {
  if (typeof test !== 'object' || test === null)
    throw badTest(undefined, `must come from defineTest, got ${show(test)}`);
  for (const [key, wanted] of Object.entries(DEMANDS)) demand(test.name, key, test[key as keyof PintosTest], wanted);
}

export function checkExtraTests(extra: readonly PintosTest[], bundled: readonly PintosTest[]): void {
  if (!Array.isArray(extra)) throw badTest(undefined, 'must be given in a list: write tests: [test]');
  // Where files ignore case, two names that differ only in case would share an output file.
  const owners = new Map(bundled.map(({ name }) => [name, 'one of the PintOS tests']));
  for (const test of extra as readonly PintosTest[]) {
    checkTest(test);
    const owner = owners.get(test.name.toLowerCase());
    if (owner !== undefined) throw badTest(test.name, `has the name of ${owner}`);
    owners.set(test.name.toLowerCase(), 'another extra test');
  }
}

/** The test's verdict. A judge that throws, as an assertion does, fails the run. */
export function faultIn(run: RunResult, test: PintosTest): string | undefined {
  let fault: unknown;
  try {
    fault = test.judge(run);
  } catch (error) {
    return `The test's judge threw: ${error instanceof Error ? error.message : String(error)}`;
  }
  if (fault === undefined || isText(fault)) return fault;
  throw badTest(test.name, `needs its judge to return the fault as text, or undefined for a pass, got ${show(fault)}`);
}

function show(value: unknown): string {
  if (isText(value)) return JSON.stringify(value);
  if (Array.isArray(value)) return `[${value.map(show).join(', ')}]`;
  return isFunction(value) ? 'a function' : typeof value === 'object' && value ? 'an object' : String(value);
}
