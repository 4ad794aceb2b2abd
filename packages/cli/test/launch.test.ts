import { execFileSync } from 'node:child_process';
import { cpSync, readdirSync, readFileSync, rmSync, statSync, truncateSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { bin, folder } from './support.js';

const dist = dirname(bin);
const cacheName = readdirSync(dist).find((name) => name.endsWith('.cache'));

test.each([
  ['as built', () => {}],
  ['missing', (cache) => rmSync(cache)],
  ['cut short', (cache) => truncateSync(cache, statSync(cache).size - 5000)],
  ['something else', (cache) => writeFileSync(cache, 'not bytecode')],
])('check runs from a bare copy of dist whose bytecode cache is %s', (name, change) => {
  const copy = join(folder, name);
  cpSync(dist, copy, { recursive: true });
  change(join(copy, cacheName));
  const output = execFileSync(process.execPath, [join(copy, 'pintos-ts.cjs'), 'check'], { encoding: 'utf8', env: {} });
  expect(output).toContain('All 27 tests passed.');
});

test('a bundle that has changed, but not in length, does not run from the old cache', () => {
  const copy = join(folder, 'changed');
  cpSync(dist, copy, { recursive: true });
  writeFileSync(
    join(copy, 'main.cjs'),
    readFileSync(join(dist, 'main.cjs'), 'utf8').replace('tests passed.', 'tests PASSED.'),
  );
  const output = execFileSync(process.execPath, [join(copy, 'pintos-ts.cjs'), 'check'], { encoding: 'utf8', env: {} });
  expect(output).toContain('All 27 tests PASSED.');
});

test('the cache holds no path of the machine that built it', () => {
  expect(readFileSync(join(dist, cacheName)).includes(dirname(dist))).toBe(false);
});

test('every bundled library has its licence beside the bundle', () => {
  const paths = readFileSync(join(dist, 'main.cjs'), 'utf8').matchAll(/^\/\/ .*node_modules\/([^/]+)\//gm);
  const bundled = [...new Set([...paths].map(([, name]) => name))].sort();
  expect(bundled).toContain('commander');
  expect(readFileSync(join(dist, 'THIRD-PARTY-NOTICES.txt'), 'utf8').match(/(?<=^# ).*/gm)).toEqual(bundled);
});
