import { expect, test } from 'vitest';
import { cli, file } from './support.js';

test("a line from a PintOS makefile gives the real kernel's tick counts", () => {
  const { stdout, status } = cli('-v -k -T 60 --qemu -- -q -mlfqs run mlfqs-load-1');
  expect(stdout).toMatch(/^Kernel command line: -q -mlfqs run mlfqs-load-1\n/);
  expect(stdout).toContain(
    'Timer: 5200 ticks\nThread: 1000 idle ticks, 4200 kernel ticks, 0 user ticks\nPowering off...\n',
  );
  expect(status).toBe(0);
});

test('an mlfqs test boots with -mlfqs unasked, and -T is simulated seconds', () => {
  expect(cli('run mlfqs-load-1 -T 5')).toMatchObject({
    status: 1,
    stdout: expect.stringMatching(/-mlfqs run[^]*TIMEOUT at tick 500/),
  });
});

test('a test that runs to its end and fails exits 1', () => {
  expect(cli('run priority-sema -handout')).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('output differs'),
  });
});

const IMPORT = "import { PRI_MAX } from '@pintos-ts/kernel-core';";
test.each([
  ['a.ts', `${IMPORT} export default function* ({ print }: any) { print(PRI_MAX); }`],
  ['a.js', `${IMPORT} export default function* ({ print }) { print(PRI_MAX); }`],
  ['a.mjs', `${IMPORT} const n = await PRI_MAX; export default function* ({ print }) { print(n); }`],
  ['a.cjs', 'module.exports = function* ({ print }) { print(63); }'],
])('%s runs with nothing installed', (name, source) => {
  expect(cli(['run', file(name, source)])).toMatchObject({
    status: 0,
    stdout: expect.stringContaining(`'${name}':\n63\n`),
  });
});

test('a forgotten yield* is reported at its line, after the output so far', () => {
  file(
    'slip.ts',
    "type Unused = 1;\n\nexport default function* ({ timer, print }) {\n  print('so \\x1b[2Jfar');\n  timer.sleep(5);\n}",
  );
  const { stdout, status } = cli('run slip.ts');
  expect(stdout).toMatch(
    /so \\u001b\[2Jfar\nKernel PANIC.*\n {2}timer\.sleep\(\) was called without yield\*.*\n.*slip\.ts:5:/,
  );
  expect(status).toBe(1);
});

test("a panic shows all of the user's frames, and none of ours", () => {
  file('deep.cjs', 'const down = (n) => (n ? down(n - 1) : null.x);\nmodule.exports = function* main() { down(14); };');
  const frames = cli('run deep.cjs').stdout.match(/^\s+at .*/gm);
  expect(frames.map((frame) => /deep\.cjs:(\d)/.exec(frame)?.[1]).join('')).toBe(`${'1'.repeat(15)}2`);
});

test.each(['run', 'explore --runs 5'])("%s prints each of the kernel's warnings once", (command) => {
  file(
    'typo.cjs',
    "module.exports = function* ({ thread }) { for (const name of 'aa') yield* thread.create(name, function* () {}, { priorty: 3 }); }",
  );
  expect(cli(`${command} typo.cjs`)).toMatchObject({
    status: 0,
    stderr: expect.stringMatching(/^warning: .*priorty.*\n$/),
  });
});

test.each([
  ['export const main = 1;', 'has no main'],
  ['export default function* ( {', '(at bad.ts:1)'],
  ["\nthrow new Error('at load');", 'bad.ts:2:'],
  ["import './absent.js';", 'absent.js'],
])('the program %j exits 2', (source, message) => {
  const { stderr, status } = cli(['run', file('bad.ts', source)]);
  expect(stderr).toContain(message);
  expect([status, stderr.trim().split('\n').length]).toEqual([2, 1]);
});
