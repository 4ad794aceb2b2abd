import { chmodSync, cpSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { newFolder, root, run, shell, write } from './support.js';

const jobs = 'printf "name,burst\\nA,3\\n"';

test("npm start prints the command's output and nothing else", () => {
  const { stdout, stderr, status } = shell(`${jobs} | npm start -- simulate - --json`, root);
  expect(JSON.parse(stdout).threads).toMatchObject([{ name: 'A' }]);
  expect([status, stderr]).toEqual([0, expect.stringMatching(/^note: standard input: Read as.*\n$/)]);
});

test.each(['-handout', '-mlfqs'])('npm start refuses to run without the %s that npm took for itself', (flag) => {
  expect(shell(`npm start check ${flag}`, root)).toMatchObject({
    status: 2,
    stdout: '',
    stderr: expect.stringContaining(`npm took ${flag}`),
  });
});

test('after npm run link, pintos-ts works from any folder', () => {
  const [prefix, folder] = [newFolder(), newFolder()];
  expect(run(`npm run link '${prefix}'`, root)).toContain('not on your PATH');
  const onPath = `export PATH="$(cd '${prefix}' && pwd)/bin:$(cd '${prefix}' && pwd):$PATH"`;
  const printed = run(`${onPath}; pintos-ts new-scheduler mine && cd mine && pintos-ts list --plugin .`, folder);
  expect(printed).toContain('\n  pintos-ts verify mine');
  expect(printed).toMatch(/^\s*mine /m);
});

describe('a clone builds when its source has changed, and only then', () => {
  // The real scripts, around a pnpm that installs nothing and bundlers that only copy one file.
  const clone = newFolder();
  const put = (path, text) => write(join(clone, path), text);
  cpSync(join(root, 'scripts'), join(clone, 'scripts'), { recursive: true });
  put('package.json', '{ "scripts": { "pnpm": "node pnpm.cjs" } }');
  put('pnpm.cjs', `require('child_process').execSync(process.argv.slice(3).join(' '), { stdio: 'inherit' });`);
  put('packages/trace/bundle-page.mjs', '');
  put(
    'tsup.mjs',
    `import { cpSync, rmSync } from 'node:fs';
    console.log('built');
    rmSync('dist', { recursive: true, force: true });
    cpSync('../core/src/a.cjs', 'dist/pintos-ts.cjs');`,
  );
  put('node_modules/.bin/tsup.cmd', '@node ../../tsup.mjs');
  put('node_modules/.bin/tsup', '#!/bin/sh\nnode ../../tsup.mjs');
  chmodSync(join(clone, 'node_modules/.bin/tsup'), 0o755);
  put(
    'packages/playground/build/page.mjs',
    `import { cpSync } from 'node:fs';
    console.log('built the playground');
    cpSync('../../docs/course.md', 'dist/playground.html');`,
  );
  put('packages/cli/package.json', '{ "devDependencies": { "@pintos-ts/core": "*" } }');
  put('packages/cli/node_modules/installed', '');
  const start = (words = '') => shell(`node scripts/command/pintos-ts.mjs ${words}`, clone);

  test.each([
    ['a fresh clone', true, () => put('packages/core/src/a.cjs', 'console.log(2 > 1)')],
    ['no change', false, () => {}],
    ['a test', false, () => put('packages/core/test/a.test.ts', '')],
    ['an edit of the same length', true, () => put('packages/core/src/a.cjs', 'console.log(2 < 1)')],
    ['a new file', true, () => put('packages/cli/template/test/b.ts', '')],
    ['the lockfile', true, () => put('pnpm-lock.yaml', '')],
    ['a lost bundle', true, () => rmSync(join(clone, 'packages/cli/dist/pintos-ts.cjs'))],
  ])('%s: %s', (_name, builds, change) => {
    change();
    const stdout = `${readFileSync(join(clone, 'packages/core/src/a.cjs'), 'utf8').includes('>')}\n`;
    expect(start()).toMatchObject({ status: 0, stdout, stderr: builds ? 'built\n' : '' });
  });

  test('the playground is built when it is asked for, from the docs as they are then', () => {
    const page = () => readFileSync(join(clone, 'packages/cli/dist/playground.html'), 'utf8');
    put('docs/course.md', 'old');
    expect([start().stderr, start('playground').stderr, page()]).toEqual(['', 'built the playground\n', 'old']);
    put('docs/course.md', 'new');
    put('packages/core/src/b.cjs', '');
    expect([start('playground').stderr, page()]).toEqual(['built\nbuilt the playground\n', 'new']);
  });

  test('a failed build does not run the old command', () => {
    rmSync(join(clone, 'packages/core/src/a.cjs'));
    expect(start()).toMatchObject({ status: 1, stdout: '' });
  });
});
