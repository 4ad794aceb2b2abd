import { spawnSync } from 'node:child_process';
import { existsSync, mkdirSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, dirname, join } from 'node:path';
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
// Windows spells it Path.
for (const name of Object.keys(env).filter((name) => name.toUpperCase() === 'PATH')) {
  const folders = env[name].split(delimiter).filter((folder) => !folder.startsWith(root));
  env[name] = folders.join(delimiter);
}

/** The docs' commands are written for bash. On Windows, Git brings one; the `bash` on the PATH there may be WSL's. */
function findBash() {
  if (process.platform !== 'win32') return 'bash';
  const gitCore = spawnSync('git', ['--exec-path'], { encoding: 'utf8' }).stdout?.trim() ?? '';
  const path = join(gitCore, '../../../bin/bash.exe');
  return existsSync(path) ? path : 'bash';
}
const bash = findBash();

export function shell(command, cwd, more = {}) {
  const result = spawnSync(bash, ['-c', command], { cwd, env: { ...env, NO_COLOR: '1', ...more }, encoding: 'utf8' });
  if (result.error) throw new Error(`cannot run ${command} in ${bash}: ${result.error.message}`);
  return result;
}

/** Runs a command that must succeed, and returns what it printed. */
export function run(command, cwd) {
  const { status, stdout, stderr } = shell(command, cwd);
  expect(status, `${command}\n${stdout}\n${stderr}`).toBe(0);
  return stdout;
}
