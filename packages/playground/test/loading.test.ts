import { describe, expect, test } from 'vitest';
import { meanings, mistakes } from '../../workbench/test/module-table.js';
import { Modules } from '../src/worker/loading/modules.js';
import { problemOf } from '../src/worker/loading/problems.js';
import { filesOf, job, JOBS, roundRobin } from './support.js';

const create = 'create() { const ready = []; return { enqueue(t) { ready.push(t); }, pick: () => ready.shift() }; }';
const plugin = `{ name: 'mine', ${create} }`;

const simulate = (texts, settings = {}) =>
  job('simulate', filesOf({ 'jobs.csv': JOBS, ...texts }), { schedulers: [Object.keys(texts)[0]], ...settings });

test.each([
  ['a default export', { 'a.js': `export default ${plugin};` }],
  ['a named export', { 'a.mts': `export const size: number = 1; export const mine = ${plugin};` }],
  ['a list', { 'a.ts': `export default [${plugin}];` }],
  ['a function', { 'a.ts': `export function mine() { return ${plugin}; }` }],
  ['CommonJS', { 'a.cjs': `#!/usr/bin/env node\nrequire('@pintos-ts/fixed-point'); module.exports = ${plugin};` }],
  [
    'a class with private fields',
    { 'a.ts': `class A { #n = 1; name = 'mine'; ${create.replace('{', '{ this.#n++;')} }\nexport default new A();` },
  ],
  ['an enum', { 'a.ts': `enum Name { Own = 'mine' }\nexport default { name: Name.Own, ${create} } satisfies object;` }],
  ['Windows line ends and a byte-order mark', { 'a.ts': `\ufeff// mine\r\nexport default ${plugin};\r\n` }],
  [
    'an import from a folder',
    { 'a.ts': `export { default } from '../lib/b.js';`, 'b.ts': `export default ${plugin};` },
  ],
  [
    'JSON',
    { 'a.ts': `import b from './b.json';\nexport default { ...b, ${create} };`, 'b.json': '{ "name": "mine" }' },
  ],
  [
    'a helper that waits',
    {
      'a.ts': `import { name } from './b';\nexport default { name, ${create} };`,
      'b.ts': `export const name = await 'mine';`,
    },
  ],
  ['import()', { 'a.js': `export default (await import('./b.js')).b;`, 'b.js': `export const b = ${plugin};` }],
])('a plugin loads with %s', async (_form, texts) => {
  const { answer, problem } = await simulate(texts);
  expect(problem).toBeUndefined();
  expect(answer.outcomes).toMatchObject([{ scheduler: 'mine', outcome: 'finished' }]);
});

describe('a mistake names its line', () => {
  const file = "my (own) 'file'.ts";

  test.each([
    ['let x = ;', 'Syntax error: Unexpected token'],
    ['const a = 1, a = 2;', "'a' has already been declared"],
    ['yield* ready;', 'Only a function* may yield'],
    ['/(/;', 'Invalid regular expression'],
  ])('%s', async (line, words) => {
    const { problem } = await simulate({ [file]: roundRobin(line) });
    expect(problem).toEqual({ message: expect.stringContaining(words), place: { file, line: 6 } });
  });

  test.each(['null.x;', 'host.setPriority(3, 4);'])('%s', async (line) => {
    const { answer } = await simulate({ [file]: roundRobin(line) });
    expect(answer.outcomes[0].panic.place).toEqual({ file, line: 6 });
  });

  test.each([
    ["import fs from 'node:fs'; fs;", 'The playground has only your files and @pintos-ts/fixed-point'],
    ["import './gone.js';", 'there is no such file here'],
    ["throw new Error('no');", 'no'],
  ])('in a helper: %s', async (line, words) => {
    const { problem } = await simulate({ 'a.ts': `import './b.js';\n${roundRobin()}`, 'b.ts': `\n\n${line}` });
    expect(problem).toEqual({ message: expect.stringContaining(words), place: { file: 'b.ts', line: 3 } });
  });

  test('in create()', async () => {
    const { problem } = await simulate({ [file]: roundRobin().replace('const ready', 'null.x; const ready') });
    expect(problem.place).toEqual({ file, line: 4 });
  });

  test('a forgotten yield*', async () => {
    const main = 'export default function* ({ cpu }) {\n  cpu.compute(1);\n  yield* cpu.compute(1);\n}';
    const { answer } = await job('simulate', filesOf({ 'main.js': main }));
    expect(answer.outcomes[0].panic.place).toEqual({ file: 'main.js', line: 2 });
  });

  test.each([
    ['jobs.csv', 'name,burst\nA,1\nB,soon\n'],
    ['jobs.yaml', 'threads:\n  - name: a\n   steps: []\n'],
    ['jobs.json', '{\n"threads":\n[,]}'],
  ])('in %s', async (file, text) => {
    expect((await job('simulate', filesOf({ [file]: text }))).problem.place).toEqual({ file, line: 3 });
  });
});

test('the kind of a file is guessed without running it', () => {
  const kinds = filesOf({
    'a.ts': `import './b.js';${roundRobin()}`,
    'b.ts': roundRobin(),
    'c.js': 'function* main() {}\nexport default main;',
    'd.ts': 'export const weights = [];',
    'e.txt': JOBS,
  }).map(({ kind }) => kind);
  expect(kinds).toEqual(['scheduler', 'helper', 'program', 'helper', 'workload']);
});

describe('a file means what the standard says', () => {
  function load(texts) {
    const files = Object.entries(texts).map(([name, text]) => ({ name, text }));
    return new Modules(files).moduleOf(files[0], () => {}).load();
  }

  test.each(meanings)('%s', async (_title, texts, result) => {
    expect((await load(texts)).result).toEqual(result);
  });

  test.each(mistakes)('%s is refused', async (_title, texts, words, line) => {
    const place = { file: Object.keys(texts)[0], line };
    expect(await load(texts).catch(problemOf)).toEqual({ message: expect.stringContaining(words), place });
  });
});
