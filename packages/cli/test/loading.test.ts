import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { openBench } from '@pintos-ts/workbench/bench';
import { loadProgram } from '@pintos-ts/workbench/programs';
import { meanings, mistakes } from '../../workbench/test/module-table.js';
import { describeUsageError } from '../src/loading/user-error.js';
import { userModule } from '../src/loading/user-module.js';
import { file, folder } from './support.js';

/** Returns the path of the first. */
const save = (files) => Object.entries(files).map(([name, text]) => join(folder, file(name, text)))[0];
const count = (counter) => `() => ++${counter}`;
const STATE = { esm: 'export const s = { n: 0 };', cjs: 'exports.s = { n: 0 };' };

afterEach(() => vi.unstubAllGlobals());

test.each([
  { 'a.ts': `let n = 0; export default ${count('n')}` },
  { 'b.mjs': `let n = 0; export default ${count('n')}` },
  { 'c.cjs': `let n = 0; module.exports = ${count('n')}` },
  { 'd.js': `let n = 0; module.exports = ${count('n')}` },
  { 'e.mjs': `let n = await 0; export default ${count('n')}` },
  {
    'node_modules/one/index.js': `const { s } = require('./s.js'); module.exports = ${count('s.n')}`,
    'node_modules/one/s.js': STATE.cjs,
  },
  {
    'f.ts': "export { default } from 'two';",
    'node_modules/two/index.js': `import '@pintos-ts/kernel-core'; let n = 0; export default ${count('n')}`,
  },
  { 'utf16.ts': Buffer.from(`\ufefflet n = 0; export default ${count('n')}`, 'utf16le') },
  { 'g.ts': `import s from './g2.json'; export default ${count('s.in.n')}`, 'g2.json': '{ "in": { "n": 0 } }' },
  { 'h.cjs': `const { s } = require('./h2.mjs'); module.exports = ${count('s.n')}`, 'h2.mjs': STATE.esm },
  { 'i.ts': `const { s } = await import('./i2.mjs'); export default ${count('s.n')}`, 'i2.mjs': STATE.esm },
  { 'j.ts': `import { s } from './j2.js'; export default ${count('s.n')}`, 'j2.ts': `await 0; ${STATE.esm}` },
  ...['', 'await 0;'].flatMap((wait) =>
    ['ts esm', 'js esm', 'mjs esm', 'js cjs', 'cjs cjs'].map((kind, index) => {
      const [extension, style] = kind.split(' ');
      const stem = `k${wait.length}${index}`;
      return {
        [`${stem}.ts`]: `import { s } from './${stem}s.${extension}'; ${wait} export default ${count('s.n')}`,
        [`${stem}s.${extension}`]: STATE[style],
      };
    }),
  ),
])('each load starts clean: %j', async (files) => {
  const [bench, module] = [await openBench({}), userModule(save(files))];
  const load = () => loadProgram(bench, module);
  expect([(await load()).program(), (await load()).program()]).toEqual([1, 1]);
});

test.each([
  { 'throws.ts': "seen(); throw new Error('cannot await');" },
  { 'throws.cjs': "seen(); throw new Error('cannot await');" },
  { 'outer.cjs': "require('./inner.cjs');", 'inner.cjs': "seen(); throw new Error('no');" },
  { 'late.ts': "import './early.js'; import './waits.js';", 'early.ts': 'seen();', 'waits.ts': 'await 0;' },
  { 'ours.cjs': "seen(); require('@pintos-ts/kernel-core');" },
  { 'ring.ts': "import './ring2.js'; seen();", 'ring2.ts': "import './ring.js';" },
  {
    'both.ts': "import './left.js'; import './shared.cjs';",
    'left.js': "require('./shared.cjs');",
    'shared.cjs': 'seen();',
  },
])('a file is evaluated once: %j', async (files) => {
  const seen = vi.fn();
  vi.stubGlobal('seen', seen);
  await userModule(save(files))
    .load()
    .catch(() => {});
  expect(seen).toHaveBeenCalledOnce();
});

test.each([
  { 'strict.cjs': "#!/usr/bin/env node\n'use strict'; exports.ok = (function () { return this; })() === undefined;" },
  { 'sloppy.cjs': 'with ({ a: 1 }) exports.ok = a === 01 && this === exports && !!require.resolve("./sloppy.cjs");' },
  { 'meta.mjs': "import { sep } from 'node:path'; export const ok = !!sep && import.meta.url.endsWith('meta.mjs');" },
  {
    'own.mjs':
      "import { createRequire } from 'module'; const require = createRequire(import.meta.url); export const ok = !!require('fs');",
  },
  {
    'waits.ts': "await 0; export { ok } from './uses.mjs';",
    'uses.mjs': "import { PRI_MAX } from '@pintos-ts/kernel-core'; export const ok = PRI_MAX === 63;",
  },
])('a module sees what Node would give it: %j', async (files) => {
  expect((await userModule(save(files)).load()).ok).toBe(true);
});

test.each(['c#', 'why?', '100%', 'a%20b c'])('a path may hold %s', async (name) => {
  // What a path cut short at the # or the ? would find.
  save({ 'c.ts': '', 'why.ts': '', 'helper.ts': '' });
  save({
    [`${name}/package/package.json`]: '{ "name": "mine", "exports": "./src/index.ts" }',
    [`${name}/package/src/index.ts`]: "export * from '../../helper.js';",
    [`${name}/old/package.json`]: '{ "main": "main.js" }',
    [`${name}/old/main.js`]: "export * from '../helper';",
    [`${name}/bare/index.ts`]: "export * from '../helper';",
    [`${name}/helper.ts`]: 'export const ok = true;',
  });
  for (const end of ['package', 'old', 'bare', 'helper', 'helper.ts']) {
    expect((await userModule(join(folder, name, end)).load()).ok, end).toBe(true);
  }
});

describe('a file means what the standard says', () => {
  let folders = 0;
  function saveApart(texts) {
    const own = `table-${++folders}`;
    return save(Object.fromEntries(Object.entries(texts).map(([name, text]) => [`${own}/${name}`, text])));
  }

  test.each(meanings)('%s', async (_title, texts, result) => {
    expect((await userModule(saveApart(texts)).load()).result).toEqual(result);
  });

  test.each(mistakes)('%s is refused', async (_title, texts, words, line) => {
    const message = await userModule(saveApart(texts)).load().catch(describeUsageError);
    expect(message).toContain(words);
    expect(message).toContain(`${Object.keys(texts)[0]}:${Number(line)})`);
  });

  test('Node agrees with every row that it can read', () => {
    const rows = meanings.filter(([, texts]) => Object.keys(texts).every((name) => /\.[cm]js$/.test(name)));
    const urls = JSON.stringify(rows.map(([, texts]) => pathToFileURL(saveApart(texts))));
    const script = `Promise.all(${urls}.map((url) => import(url))).then((all) => console.log(JSON.stringify(all.map((m) => m.result))))`;
    expect(JSON.parse(execFileSync(process.execPath, ['-e', script]))).toEqual(rows.map(([, , result]) => result));
  });
});

test.each([
  ['first.mjs', 'export const f = () => { for (const x of [1]) x.y.HERE; };'],
  ['script.cjs', 'exports.f = () => null.HERE;'],
  [
    'typed.ts',
    `import { PRI_MAX } from '@pintos-ts/kernel-core';\r
     export function f(x?: Map<string, number>): void { while (PRI_MAX as number) x!.HERE; }`,
  ],
])('a stack frame gives the column that %s has', async (name, text) => {
  const { f } = await userModule(save({ [name]: text })).load();
  const lines = text.split('HERE')[0].split('\n');
  const stack = `${name}:${lines.length}:${lines.at(-1).length + 1}`;
  expect(f).toThrow(expect.objectContaining({ stack: expect.stringContaining(stack) }));
});
