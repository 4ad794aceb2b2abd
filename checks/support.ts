import { spawnSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { afterAll, expect } from 'vitest';

export const root = join(import.meta.dirname, '..');

/** Outside the checkout, where nothing of it can be found by accident. */
const scratch = realpathSync(mkdtempSync(join(tmpdir(), 'pintos-ts-')));
afterAll(() => rmSync(scratch, { recursive: true }));

export const newFolder = () => mkdtempSync(join(scratch, 'try-'));

export function write(path, text) {
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, text);
}

/** A user's environment: what the package manager and vitest added for this run is taken out again. */
const env = Object.fromEntries(
  Object.entries(process.env).filter(
    ([name]) =>
      !/^(npm_(?!config_(registry|cache|userconfig|nodedir))|pnpm_|VITEST|NODE_PATH|INIT_CWD|FORCE_COLOR)/.test(name),
  ),
);
env.PATH = env.PATH.split(':')
  .filter((folder) => !folder.startsWith(root))
  .join(':');

export function shell(command, cwd, more = {}) {
  return spawnSync('bash', ['-c', command], { cwd, env: { ...env, NO_COLOR: '1', ...more }, encoding: 'utf8' });
}

/** Runs a command that must succeed, and returns what it printed. */
export function run(command, cwd) {
  const { status, stdout, stderr } = shell(command, cwd);
  expect(status, `${command}\n${stdout}\n${stderr}`).toBe(0);
  return stdout;
}
