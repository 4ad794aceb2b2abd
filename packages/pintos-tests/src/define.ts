import type { Task } from '@pintos-ts/kernel-core';
import { closest } from 'fastest-levenshtein';
import { badTest, checkTest, demand, DEMANDS, isTextList } from './extra.js';
import { consoleTest, type PintosTest, type TestApi } from './test.js';
import { exactly } from './verdicts.js';

export interface TestDefinition {
  readonly name: string;
  /** What the test is about, in one sentence. It is shown when the test fails. */
  readonly about?: string;
  /** By default the name's first word, as in `priority-raise`. The group `mlfqs` boots with `-mlfqs`. */
  readonly group?: PintosTest['group'];
  /** Default 1. */
  readonly points?: number;
  /** Boot flags of its own, such as `-jitter=7`. */
  readonly flags?: readonly string[];
  /** In simulated seconds. Default 60, or 480 in the group `mlfqs`. */
  readonly timeLimit?: number;
  /** The test fails if this calls `fail`, or if its run panics, deadlocks or times out. */
  main(api: TestApi): Task;
  /** If given, `msg` must print these lines and no others. */
  readonly expected?: readonly string[];
}

const KEYS = ['name', 'about', 'group', 'points', 'flags', 'timeLimit', 'main', 'expected'];

/** Makes a test in the manner of the 27, for `SuiteOptions.tests`. A mistake throws an error named `BadTestError`. */
export function defineTest(definition: TestDefinition): PintosTest {
  demand(undefined, 'name', definition?.name, DEMANDS.name);
  const { name, points = 1, main, expected } = definition;
  // With `expected` misspelt, the test would pass whatever it printed.
  const unknown = Object.keys(definition).find((key) => !KEYS.includes(key));
  if (unknown !== undefined)
    throw badTest(name, `has an unknown key "${unknown}". Did you mean "${closest(unknown, KEYS)}"?`);
  demand(name, 'main', main, DEMANDS.main);
  if (expected !== undefined) demand(name, 'expected', expected, [isTextList, 'a list of lines']);
  const test = consoleTest({ ...definition, points }, main, expected ? exactly(expected) : () => undefined);
  checkTest(test);
  return test;
}
