import { execFileSync } from 'node:child_process';
import { cpSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { bin, folder } from './support.js';

const dist = dirname(bin);

test('check runs from a bare copy of dist', () => {
  const copy = join(folder, 'bare');
  cpSync(dist, copy, { recursive: true });
  const output = execFileSync(process.execPath, [join(copy, 'pintos-ts.cjs'), 'check'], { encoding: 'utf8', env: {} });
  expect(output).toContain('All 27 tests passed.');
});

test('every bundled library has its licence beside the bundle', () => {
  const paths = readFileSync(bin, 'utf8').matchAll(/^\/\/ .*node_modules\/([^/]+)\//gm);
  const bundled = [...new Set([...paths].map(([, name]) => name))].sort();
  expect(bundled).toContain('commander');
  expect(readFileSync(join(dist, 'THIRD-PARTY-NOTICES.txt'), 'utf8').match(/(?<=^# ).*/gm)).toEqual(bundled);
});
