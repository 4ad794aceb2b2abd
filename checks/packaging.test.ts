import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, test } from 'vitest';
import { newFolder, root, run, write } from './support.js';

// What a user installs, tried outside the checkout. It needs the npm registry, so `npm test` leaves it out.

const INSTALL = 'npm install --prefer-offline --no-audit --no-fund';
const manifestOf = (folder) => JSON.parse(readFileSync(join(root, folder, 'package.json'), 'utf8'));
const manifests = readdirSync(join(root, 'packages'))
  .map((name) => manifestOf(`packages/${name}`))
  .filter((manifest) => !manifest.private);
const libraries = manifests.filter(({ exports }) => exports);
const tarballOf = ({ name, version }) => join(root, 'tarballs', `${name.slice(1).replace('/', '-')}-${version}.tgz`);

function project() {
  const folder = newFolder();
  write(join(folder, 'package.json'), '{ "private": true }');
  return folder;
}

function expectWorkingCommand(folder) {
  expect(run('npx --no pintos-ts check', folder)).toMatch(/^All 27 tests passed\.$/m);
  expect(run('npx --no pintos-ts run alarm-zero --trace out.html && cat out.html', folder)).toContain('<canvas');
  run('npx --no pintos-ts playground', folder);
  expect(readFileSync(join(folder, 'playground.html'), 'utf8')).toMatch(
    /priority-donate[^]*convoy\.csv[^]*@codemirror\/view/,
  );
  run('npx --no pintos-ts new-scheduler mine', folder);
  expect(run('npx --no pintos-ts verify mine --plugin ./mine/src/index.ts', folder)).toMatch(/^pass/);
  expect(run('printf "burst\\n3\\n" | npx --no pintos-ts compare - mine rr --plugin ./mine', folder)).toMatch(
    /^mine /m,
  );
}

describe('the tarballs', () => {
  const folder = project();
  beforeAll(() => {
    run('npm run tarballs', root);
    run(`${INSTALL} typescript@~5.9.3 '${root}'/tarballs/*.tgz`, folder);
  });

  test.each(manifests)('$name is clean under publint, and has its licence and README', (manifest) => {
    run(`node_modules/.bin/publint run --strict '${tarballOf(manifest)}'`, import.meta.dirname);
    expect(readdirSync(join(folder, 'node_modules', manifest.name))).toEqual(
      expect.arrayContaining(['LICENSE', 'README.md']),
    );
  });

  test.each(libraries)('$name is clean under attw', (manifest) => {
    run(`node_modules/.bin/attw '${tarballOf(manifest)}'`, import.meta.dirname);
  });

  test('the command works, and so does the project that it writes', () => {
    expectWorkingCommand(folder);
    run(`${INSTALL} --save-dev '${root}'/tarballs/*.tgz && npm test && npm run typecheck`, join(folder, 'mine'));
  });

  test('import and require give the same exports, and the two copies work together', () => {
    write(
      join(folder, 'both.mjs'),
      `import assert from 'node:assert';
      import { createRequire } from 'node:module';
      const require = createRequire(import.meta.url);
      for (const name of ${JSON.stringify(libraries.map(({ name }) => name))}) {
        assert.match(require.resolve(name), /\\.cjs$/);
        assert.deepEqual(Object.keys(require(name)).sort(), Object.keys(await import(name)));
      }
      const schedulers = [require('@pintos-ts/sched-priority').priority(), (await import('@pintos-ts/sched-mlfqs')).mlfqs()];
      for (const { defineKernel } of [require('@pintos-ts/kernel-core'), await import('@pintos-ts/kernel-core')]) {
        console.log(require('@pintos-ts/pintos-tests').runTests(defineKernel({ schedulers })).filter((r) => r.passed).length);
      }`,
    );
    expect(run('node both.mjs', folder)).toBe('27\n27\n');
  });

  test('a plugin type-checks as ESM and as CommonJS, and its mistakes do not', () => {
    const source = `import { defineScheduler, Queue, type Thread } from '@pintos-ts/kernel-core';
      ${libraries.map(({ name }, index) => `export * as library${index} from '${name}';`).join('\n')}
      export default defineScheduler<{ turns: number }>({
        name: 'typed',
        create() {
          const ready = new Queue<Thread<{ turns: number }>>();
          return {
            threadCreated: () => ({ turns: 0 }),
            enqueue: (thread) => ready.push(thread, thread.data.turns++),
            pick: () => ready.pop(),
            // @ts-expect-error: there is no such field
            slice: (thread) => thread.data.weight,
          };
        },
      });`;
    for (const name of ['plugin.mts', 'plugin.cts']) write(join(folder, name), source);
    run('npx --no -- tsc --strict --noEmit --module node16 --target es2022 --lib es2022 plugin.mts plugin.cts', folder);
  });
});

describe('the repository as a git dependency', () => {
  test('lists what the command needs', () => {
    expect(manifestOf('.').dependencies).toEqual(manifestOf('packages/cli').dependencies);
  });

  test('installs the command', () => {
    // A copy of the work tree, so that changes not yet committed are tried too.
    const repository = newFolder();
    run(
      `git ls-files -coz --exclude-standard | tar -c --null -T - --ignore-failed-read | tar -xC '${repository}'`,
      root,
    );
    run(
      'git init -q && git add -A && git -c user.name=test -c user.email=test@example.com commit -qm test',
      repository,
    );
    const folder = project();
    run(`${INSTALL} 'git+file://${repository}'`, folder);
    expectWorkingCommand(folder);
  });
});
