import { expect, test } from 'vitest';
import { decode, helpersAmong, importsIn } from '../src/sources.js';

test('files are read in the encodings that Windows writes, and binary ones are refused', () => {
  expect(decode(Buffer.from('\ufeffé'))).toEqual({ text: 'é', isGuess: false });
  expect(decode(Buffer.from('\ufeffé', 'utf16le'))).toEqual({ text: 'é', isGuess: false });
  expect(decode(Buffer.from('\ufeffé', 'utf16le').swap16())).toEqual({ text: 'é', isGuess: false });
  expect(decode(Buffer.from([0xe9, 0x80]))).toEqual({ text: 'é€', isGuess: true });
  expect(decode(Buffer.from('PK\x03\x04\0'))).toBeUndefined();
});

test.each([
  "import a from './x';",
  'import{a}from"./x"',
  "import {\n  a, // it's the first\n  b,\n} from './x';",
  "import './x';",
  "export * from './x';",
  "import type from './x';",
  "import { type A, b } from './x';",
  "const url = 'https://example.org', a = require('./x');",
  'const a = await import(`./x`);',
  "export type A = 1\nimport b from './x'",
])('an import is found in %j', (text) => {
  expect(importsIn(text)).toEqual([{ id: './x', isForTypes: false }]);
});

test.each(["import type { A } from './x';", "import type A from './x';", "export type * from './x';"])(
  '%j is only for types',
  (text) => expect(importsIn(text)).toEqual([{ id: './x', isForTypes: true }]),
);

test.each([
  "// import a from './x';",
  "/*\nimport a from './x';\n*/",
  'msg("it woke from \'./x\'");',
  "Array.from('./x'); loader.require('./x');",
  'import(`./${name}.js`);',
])('no import is found in %j', (text) => expect(importsIn(text)).toEqual([]));

test('a helper is a file that some code imports, be it only for its types', () => {
  const files = Object.entries({
    'main.ts': "import './a.js'; import type { B } from './b'; import 'c';\n// import './d.js';",
    'notes.txt': "from './d.js'",
    ...{ 'a.ts': '', 'b.ts': '', 'c.ts': '', 'd.ts': '' },
  }).map(([name, text]) => ({ name, text }));
  expect([...helpersAmong(files)].map(({ name }) => name)).toEqual(['a.ts', 'b.ts']);
});
