import { expect, test } from 'vitest';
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
