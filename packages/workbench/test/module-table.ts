// What files mean, by the standard for ES modules. The command's tests and the playground's both run this table.
// The first file of each row is loaded, and its `result` is compared.

const counter = 'export let n = 0; export function bump() { n++; }';

export const meanings = [
  [
    'an imported variable is live',
    {
      'a.mjs': `import { n, bump } from './b.mjs'; const was = n; bump(); export const result = [was, n, { n }];`,
      'b.mjs': counter,
    },
    [0, 1, { n: 1 }],
  ],
  [
    'so it is beside a default export, and through a namespace',
    {
      'a.ts': `import bump, * as b from './b.js'; const was = b.n; bump(); export const result = [was, b.n];`,
      'b.ts': `${counter} export default bump;`,
    },
    [0, 1],
  ],
  [
    'and when it is passed on',
    {
      'a.mjs': `import { n, m, all, bump } from './b.mjs'; bump(); export const result = [n, m, all.n];`,
      'b.mjs': `export * from './c.mjs'; export { n as m } from './c.mjs'; export * as all from './c.mjs';`,
      'c.mjs': counter,
    },
    [1, 1, 1],
  ],
  [
    'a name that is passed on hides one from export *',
    {
      'a.mjs': `export { n as result } from './b.mjs';`,
      'b.mjs': `export * from './c.mjs'; export { m as n } from './d.mjs';`,
      'c.mjs': counter,
      'd.mjs': 'export const m = 9;',
    },
    9,
  ],
  [
    'export * goes round a ring',
    {
      'a.mjs': `export * from './b.mjs'; export * from './c.mjs';`,
      'b.mjs': `export * from './a.mjs'; import { g } from './d.mjs'; export const result = g();`,
      'c.mjs': 'export function f() { return 1; }',
      'd.mjs': `import { f } from './b.mjs'; export const g = () => f();`,
    },
    1,
  ],
  [
    'a second import() waits for the first',
    {
      'a.mjs': `export const [, result] = await Promise.all([import('./b.mjs'), import('./b.mjs').then(({ n }) => n)]);`,
      'b.mjs': 'await new Promise((done) => setTimeout(done)); export const n = 1;',
    },
    1,
  ],
  [
    'only its own file may assign to a variable',
    {
      'a.mjs': `import { n } from './b.mjs'; export let result; try { n++; } catch (error) { result = [error.name, n]; }`,
      'b.mjs': counter,
    },
    ['TypeError', 0],
  ],
  [
    'a local name hides an import',
    {
      'a.mjs': `import { n } from './b.mjs'; const f = (n) => n; export const result = [f(5), { n: 6 }.n, n];`,
      'b.mjs': counter,
    },
    [5, 6, 0],
  ],
  [
    'an imported function gets no this',
    {
      'a.mjs': `import { f } from './b.mjs'\nlet a = 1\nf()\nexport const result = f() + f\`\``,
      'b.mjs': 'export function f() { return typeof this; }',
    },
    'undefinedundefined',
  ],
  [
    'imports come first, in order',
    {
      'a.mjs': `log.push('a'); import './b.mjs'; import { log } from './log.mjs'; import './c.mjs'; export const result = log;`,
      'b.mjs': `import { log } from './log.mjs'; log.push('b');`,
      'c.mjs': `import { log } from './log.mjs'; log.push('c');`,
      'log.mjs': 'export const log = [];',
    },
    ['b', 'c', 'a'],
  ],
  [
    'two files import each other',
    {
      'a.mjs': `import { early, odd } from './b.mjs'; export function even(n) { return n === 0 || odd(n - 1); } export const result = [early, even(7)];`,
      'b.mjs': `import { even } from './a.mjs'; export function odd(n) { return n > 0 && even(n - 1); } export const early = even(2);`,
    },
    [true, false],
  ],
  [
    'exports are swapped',
    {
      'a.mjs': `import { a, b, swap } from './b.mjs'; swap(); export const result = [a, b];`,
      'b.mjs': 'export let a = 1, b = 2; export function swap() { [a, b] = [b, a]; }',
    },
    [2, 1],
  ],
  ['a pattern is exported', { 'a.mjs': 'export const { x: [result] } = { x: [3] };' }, 3],
  ['await (x) at the top', { 'a.mjs': 'export const result = await (Promise.resolve(4));' }, 4],
  ['await (x) at the top of a .js file', { 'a.js': 'export const result = await (Promise.resolve(4));' }, 4],
  [
    'a helper waits',
    {
      'a.mjs': `export { result } from './b.mjs';`,
      'b.mjs': 'export let result = 0; for await (const x of [1, 2]) result += x;',
    },
    3,
  ],
  [
    'import()',
    { 'a.mjs': `export const result = (await import('./b.mjs')).default;`, 'b.mjs': 'export default 5;' },
    5,
  ],
  [
    "CommonJS's names are free",
    {
      'a.mjs':
        'const module = 1, exports = 2, require = 3, __dirname = 4; export const result = module + exports + require + __dirname;',
    },
    10,
  ],
  [
    'a module is strict',
    { 'a.mjs': 'export const result = [typeof this, (function () { return typeof this; })()];' },
    ['undefined', 'undefined'],
  ],
  [
    'a default export has no name',
    {
      'a.mjs': `import f from './b.mjs'; import C from './c.mjs'; export const result = [f(), new C().x];`,
      'b.mjs': 'export default function /* (no name) */ () { return 1; }',
      'c.mjs': 'export default class { x = 2 }',
    },
    [1, 2],
  ],
  [
    'a label goes on working',
    { 'a.mjs': 'export let result = 0; out: for (;;) for (;;) if (++result < 3) continue out; else break out;' },
    3,
  ],
  [
    'a folder means its index',
    { 'a.ts': `export { result } from './lib';`, 'lib/index.ts': 'export const result = 6;' },
    6,
  ],
  ...[
    ['a.ts', './h', 'ts'],
    ['a.js', './h', 'js'],
    ['a.ts', './h.js', 'js'],
    ['a.ts', './h.ts', 'ts'],
  ].map(([name, id, chosen]) => [
    `with h.ts and h.js, ${id} in ${name} is h.${chosen}`,
    {
      [name]: `export { result } from '${id}';`,
      'h.ts': `export const result = 'ts';`,
      'h.js': `export const result = 'js';`,
    },
    chosen,
  ]),
  [
    'a type is imported and passed on without "type"',
    {
      'a.ts': `import { Thread, PRI_MAX } from '@pintos-ts/kernel-core'; import { Size, size } from './b'; export { Size }; const t: Thread | Size = size; export const result = PRI_MAX + t;`,
      'b.ts': `export { Size, size } from './c';`,
      'c.ts': 'export type Size = number; export const size = 1;',
    },
    64,
  ],
  [
    'CommonJS is imported',
    { 'a.mjs': `import all, { x } from './b.cjs'; export const result = [all.x, x];`, 'b.cjs': 'exports.x = 7;' },
    [7, 7],
  ],
];

/** Each is refused with those words, at that line of the first file. */
export const mistakes = [
  [
    'a misspelt import',
    { 'a.mjs': `\nimport { bmup } from './b.mjs'; export const f = () => bmup();`, 'b.mjs': counter },
    'has no export named "bmup". Did you mean "bump"?',
    2,
  ],
  [
    'a misspelt import from our packages',
    { 'a.ts': `import {\n  PRI_MAXX,\n} from '@pintos-ts/kernel-core'; export const f = () => PRI_MAXX;` },
    'Did you mean "PRI_MAX"?',
    2,
  ],
  [
    'a misspelt import under a comment that looks like a decorator',
    { 'a.ts': `/*\n@author Ada */ import { bmup } from './b'; export const f = () => bmup();`, 'b.ts': counter },
    'Did you mean "bump"?',
    2,
  ],
  [
    'a variable in a namespace',
    { 'a.ts': '\nnamespace State { export let n = 0; }\nexport const result = State.n;' },
    'A namespace cannot',
    2,
  ],
  [
    'a default export that is not there',
    { 'a.mjs': `import b from './b.mjs'; b;`, 'b.mjs': counter },
    'has no default export',
    1,
  ],
  ['a missing file', { 'a.mjs': `\n\nimport './gone.mjs';` }, 'there is no such file', 3],
  ['a name that is exported twice', { 'a.mjs': 'export const a = 1;\nexport { a };' }, 'Duplicate export', 2],
];
