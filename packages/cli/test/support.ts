import { spawnSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join, resolve } from 'node:path';
import { afterAll } from 'vitest';

export const bin = join(import.meta.dirname, '../dist/pintos-ts.cjs');

/** Outside the checkout, so nothing is installed beside the files. */
export const folder = mkdtempSync(join(tmpdir(), 'pintos-ts-'));
afterAll(() => rmSync(folder, { recursive: true }));

/** Under `npx vitest`, the command would think that npx had started it. */
const env = { ...process.env, npm_command: undefined };

export function cli(line, input = '') {
  const words = Array.isArray(line) ? line : line.split(' ').filter(Boolean);
  return spawnSync(process.execPath, [bin, ...words], {
    cwd: folder,
    env,
    input,
    encoding: 'utf8',
    maxBuffer: 2 ** 28,
  });
}

export function file(name, content) {
  mkdirSync(dirname(join(folder, name)), { recursive: true });
  writeFileSync(join(folder, name), content);
  return name;
}

export const read = (name) => readFileSync(resolve(folder, name), 'utf8');
export const example = (path) => join(import.meta.dirname, '../../../examples', path);
