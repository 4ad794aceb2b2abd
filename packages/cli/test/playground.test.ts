import { expect, test } from 'vitest';
import { bundled, libraries as inPage } from '../../playground/src/worker/loading/libraries.js';
import { libraries } from '../src/loading/libraries.js';
import { cli, file, read } from './support.js';

test('playground writes one file of 2 MB at most, with the licences of what is in it', () => {
  expect(cli('playground')).toMatchObject({ status: 0, stdout: expect.stringMatching(/file:.*playground\.html\n$/) });
  const page = read('playground.html');
  expect(Buffer.byteLength(page)).toBeLessThanOrEqual(2_000_000);
  for (const name of ['@codemirror/view', 'sucrase', 'js-yaml']) {
    expect(page).toMatch(new RegExp(`h2>[^\\\\]*${name}[^\\\\]*\\\\u003c/h2>\\\\u003cpre>[^\\\\]*(MIT|Copyright)`));
  }
});

test('playground does not overwrite a plugin that is given to it by mistake', () => {
  const { status, stderr } = cli(['playground', file('mine.ts', 'my work')]);
  expect([status, stderr, read('mine.ts')]).toEqual([2, expect.stringContaining('ends in .html'), 'my work']);
});

test('the page has the schedulers and the libraries that the command has', () => {
  const namesOf = (schedulers) => schedulers.map(({ name }) => name);
  expect(namesOf(bundled())).toEqual(namesOf(JSON.parse(cli('list --json').stdout).schedulers));
  expect(Object.keys(inPage)).toEqual(Object.keys(libraries));
});
