import { loadTests } from '@pintos-ts/workbench/tests';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { userModule } from '../src/loading/user-module.js';
import { file, folder } from './support.js';

const load = (files) =>
  loadTests(Object.entries(files).map(([name, text]) => userModule(join(folder, file(name, text)))));
const plain = (name) => `{ name: 'alarm-${name}', *main() {} }`;
const made = (name) => `defineTest(${plain(name)})`;
const header = "import { defineTest } from '@pintos-ts/pintos-tests';";

test.each([
  [{ 'one.ts': `${header} export default ${made('a')};` }, ['a']],
  [{ 'list.ts': `${header} export const a = ${made('a')}, n = 1; export default [a, ${made('b')}];` }, ['a', 'b']],
  [{ 'named.mjs': `${header} export const a = ${made('a')}, b = ${made('b')};` }, ['a', 'b']],
  [{ 'bare.cjs': `module.exports = [${plain('a')}];`, 'more.cjs': `module.exports = ${plain('b')};` }, ['a', 'b']],
])('tests load from %j', async (files, names) => {
  expect((await load(files)).map(({ name }) => name)).toEqual(names.map((name) => `alarm-${name}`));
});

test.each([
  [{ 'none.ts': 'export default 3;' }, /none\.ts exports no test/],
  [{ 'half.ts': `export default [${plain('a')}, { name: 'alarm-b' }];` }, /half\.ts: the test "alarm-b" needs main/],
  [
    { 'x.ts': `export default ${plain('a')};`, 'y.ts': `export default ${plain('a')};` },
    /two tests .*x\.ts and in .*y\.ts/,
  ],
])('%j is refused', (files, message) => expect(load(files)).rejects.toThrow(message));
