import { describe, expect, test } from 'vitest';
import { cli, example, file, read } from './support.js';

test('playground writes one file of about 2 MB, with the licences of what is in it', () => {
  expect(cli('playground')).toMatchObject({ status: 0, stdout: expect.stringMatching(/file:.*playground\.html\n$/) });
  const page = read('playground.html');
  expect(Buffer.byteLength(page)).toBeLessThanOrEqual(2_200_000);
  for (const name of ['@codemirror/view', 'sucrase', 'js-yaml']) {
    expect(page).toMatch(new RegExp(String.raw`## [^\\]*${name}[^\\]*\\n\\n~+\\n[^\\]*(MIT|Copyright)`));
  }
});

test('playground does not overwrite a plugin that is given to it by mistake', () => {
  const { status, stderr } = cli(['playground', file('mine.ts', 'my work')]);
  expect([status, stderr, read('mine.ts')]).toEqual([2, expect.stringContaining('ends in .html'), 'my work']);
});

describe('--assignment', () => {
  const extra = (name, imports = '') => `${imports}
import { defineTest } from '@pintos-ts/pintos-tests';
export default defineTest({ name: '${name}', *main() {} });`;

  let count = 0;
  /** `null` leaves a file out. */
  function make(changes = {}) {
    const folder = `assignment-${++count}`;
    const files = {
      'instructions.md': '# Project 1\n\nWrite it.',
      'starters/priority.ts': read(example('course/src/priority.ts')),
      ...changes,
    };
    for (const [name, text] of Object.entries(files)) if (text !== null) file(`${folder}/${name}`, text);
    const result = cli(['playground', `${folder}.html`, '--assignment', folder]);
    return { ...result, page: () => read(`${folder}.html`) };
  }

  test('says how it read the folder, and takes nothing else from it', () => {
    const { status, stdout, page } = make({
      'instructions.md': '# Project 1\n<!-- staff-secret -->\n</script> costs $& more',
      'solution/priority.ts': 'staff-secret',
      'starters/priority.ts~': 'staff-secret',
      'tests/notes.txt': 'staff-secret',
      'tests/one.ts': extra('priority-one', "import { a } from './shared.js';"),
      'tests/shared.ts': 'export const a = 1;',
    });
    expect([status, stdout]).toEqual([
      0,
      expect.stringMatching(/^Assignment: Project 1\nStarters: priority.ts\nExtra tests: priority-one\./),
    ]);
    expect(page()).not.toContain('staff-secret');
    const { instructions, extraTests } = JSON.parse(/id="assignment">([^<]*)/.exec(page())[1]);
    expect([instructions.trim(), extraTests.entries]).toEqual(['</script> costs $& more', ['one.ts']]);
  });

  test("holds none of the guide's answers, and no scheduler's code", () => {
    cli('playground');
    const [plain, page] = [read('playground.html'), make().page()];
    const traces = [
      // The guide, the docs and the examples.
      'ready.push(thread, -thread.priority)',
      'function everySecond',
      'lock.firstWaiter?.priority',
      'shouldPreempt: (',
      'inner.enqueue',
      // The bundled schedulers, which are minified: names of fields, and strings.
      'contested:void 0',
      'strict priorities, round robin',
      '4.4BSD feedback queues',
      'ready longest at priority',
      '88761,',
    ];
    for (const trace of traces)
      expect([trace, plain.includes(trace), page.includes(trace)]).toEqual([trace, true, false]);
    const definitions = (text) => text.match(/name:\\"[\w-]+\\",(aliases:[^\]]*\],)?description:/g) ?? [];
    expect([definitions(plain).length > 5, definitions(page)]).toEqual([true, []]);
  });

  test.each([
    ['has no instructions.md', { 'instructions.md': null }],
    ['has no starters', { 'starters/priority.ts': null }],
    ['has no .ts or .js file', { 'starters/priority.ts': null, 'starters/a.txt': '' }],
    ['The page has no folders', { 'starters/lib/a.ts': '' }],
    ['a.ts is not text', { 'starters/a.ts': Buffer.from('é', 'latin1') }],
    ['b.ts is not text', { 'starters/b.ts': Buffer.from([0xff, 0xfe, 0, 0, 0x61, 0, 0, 0]) }],
    ['c.ts is not text', { 'starters/c.ts': '// caf\ufffd' }],
    ['has no bundled scheduler', { 'starters/a.ts': "export * from '@pintos-ts/sched-mlfqs';" }],
    ['one.ts imports "../solution/a.js"', { 'tests/one.ts': extra('priority-one', "import '../solution/a.js';") }],
    ['one.ts imports "node:fs"', { 'tests/one.ts': extra('priority-one', "import {\n  a,\n} from 'node:fs';") }],
    ['one.ts exports no test', { 'tests/one.ts': 'export const a = 1;' }],
    ['alarm-zero', { 'tests/one.ts': extra('alarm-zero') }],
  ])('refuses: %s', (words, changes) => {
    const { status, stderr, page } = make(changes);
    expect([status, stderr]).toEqual([2, expect.stringContaining(words)]);
    expect(page).toThrow('ENOENT');
  });
});
