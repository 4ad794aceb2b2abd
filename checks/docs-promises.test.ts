import { promiseNames, verify } from '@pintos-ts/testkit';
import { promiseOf } from '@pintos-ts/testkit/internal';
import { lexer } from 'marked';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { bundledSchedulers } from '../packages/workbench/src/bundled.js';
import { root } from './support.js';

// Holds the table of promises in docs/schedulers.md to `verify`: what it lists is kept, and what it leaves out is not.

const table = lexer(readFileSync(join(root, 'docs/schedulers.md'), 'utf8')).find(
  (token) => token.type === 'table' && token.header[1].text === 'Always',
);
const wordsIn = ({ tokens }) => tokens.filter(({ type }) => type === 'codespan').map(({ text }) => text);
const claims = table.rows
  .map((row) => row.map(wordsIn))
  .flatMap(([names, always, onOne]) => names.map((name) => ({ name, always: ['work-conserving', ...always], onOne })));
const plugins = bundledSchedulers();

/** A pass takes seconds, so a promise that is listed gets only the first part of the usual workloads. */
const SHARE_OF_RUNS = 1 / 5;

test('the table has each bundled scheduler once', () => {
  expect(claims.map(({ name }) => name).sort()).toEqual(plugins.map(({ name }) => name).sort());
});

describe.each(claims)('$name', ({ name, always, onOne }) => {
  const plugin = plugins.find((each) => each.name === name);
  const judge = (promise, cpus, runs) => verify(plugin, { promises: [promise], cpus, runs, shrink: false });
  const isBrokenOn = (promise, counts) => counts.some((cpus) => judge(promise, cpus).failure?.rule === promise);

  test.each([
    ...always.flatMap((promise) => [1, 2, 4].map((cpus) => [promise, cpus])),
    ...onOne.map((promise) => [promise, 1]),
  ])('keeps %s with cpus: %d', (promise, cpus) => {
    expect(judge(promise, cpus, Math.ceil(promiseOf(promise).runs * SHARE_OF_RUNS)).report).toBe('');
  });

  test.each(promiseNames.filter((promise) => !always.includes(promise)))('can break %s', (promise) => {
    expect(isBrokenOn(promise, onOne.includes(promise) ? [2, 4] : [1])).toBe(true);
  });
});
