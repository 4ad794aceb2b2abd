import { defineScheduler } from '@pintos-ts/kernel-core';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import kernelCore from '../../../kernel-core/package.json';
import testkit from '../../../testkit/package.json';
import { commandLine } from '../running/command-line.js';
import type { Context } from '../running/context.js';
import { makeFolder, save, withPath } from '../system/files.js';
import { plain, say } from '../output/terminal.js';
import { UsageError } from '@pintos-ts/workbench/usage-error';

/** The build copies these beside the bundle. They are real source, so they are type-checked and tested. */
const TEMPLATES = ['src/index.ts', 'test/index.test.ts', 'README.md'];
const PLACEHOLDER = 'my-policy';

const TSCONFIG = {
  compilerOptions: { target: 'ES2022', module: 'NodeNext', strict: true, noEmit: true, skipLibCheck: true },
  include: ['src'],
};

export default function newScheduler(_context: Context, folder: string): number {
  const name = basename(folder);
  // Refuses a name that no scheduler may have.
  defineScheduler({ name, create: () => ({ enqueue() {}, pick: () => undefined }) });
  if (withPath('create', folder, (path) => existsSync(path) && readdirSync(path).length > 0)) {
    throw new UsageError(`${folder} exists already and is not empty; nothing was written`);
  }
  const files = [
    ...TEMPLATES.map((path) => [path, readFileSync(join(__dirname, path), 'utf8').replaceAll(PLACEHOLDER, name)]),
    ['package.json', asJson(manifestOf(name))],
    ['tsconfig.json', asJson(TSCONFIG)],
  ] as [string, string][];
  for (const [path, text] of files) {
    makeFolder(dirname(join(folder, path)));
    save(join(folder, path), text);
    say(plain(`wrote ${join(folder, path)}`));
  }
  say(`\nNext:\n  ${commandLine(['verify', name, '--plugin', join(folder, 'src/index.ts')])}`);
  return 0;
}

function manifestOf(name: string): object {
  return {
    name: `pintos-sched-${name.toLowerCase()}`,
    version: '0.1.0',
    description: 'A scheduler plugin for pintos-ts',
    type: 'module',
    exports: './src/index.ts',
    scripts: { test: 'vitest run', typecheck: 'tsc' },
    devDependencies: {
      [kernelCore.name]: `^${kernelCore.version}`,
      [testkit.name]: `^${testkit.version}`,
      typescript: '~5.9.3',
      vitest: '~4.1.12',
    },
  };
}

const asJson = (value: object): string => `${JSON.stringify(value, null, 2)}\n`;
