import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { text } from 'node:stream/consumers';
import { expect, test } from 'vitest';
import { bin, cli, example, file, folder } from './support.js';

const start = (...words) => spawn(process.execPath, [bin, ...words], { cwd: folder });

/** Returns the exit status, and what went to the stream that stayed open. */
async function withClosed(stream, ...words) {
  const child = start(...words);
  child[stream].destroy();
  const [other, [status]] = await Promise.all([
    text(stream === 'stdout' ? child.stderr : child.stdout),
    once(child, 'exit'),
  ]);
  return [status, other];
}

test('a closed pipe ends an endless program quietly', async () => {
  file('endless.js', "export default function* ({ cpu, print }) { for (;;) { print('again'); yield* cpu.spin(); } }");
  expect(await withClosed('stdout', 'run', 'endless.js')).toEqual([141, '']);
});

test.each([
  [0, ['check']],
  [0, ['run', 'mlfqs-recent-1']],
  [1, ['check', '-handout']],
  [1, ['run', 'priority-donate-one', '-handout']],
  [1, ['explore', example('races/src/counter.ts'), '--runs', '100']],
])('a closed pipe leaves the status %d of %j', async (status, words) => {
  expect((await withClosed('stdout', ...words))[0]).toBe(status);
});

test('a closed standard error does not cut the output short', async () => {
  expect(await withClosed('stderr', 'check', '-handout')).toEqual([1, cli('check -handout').stdout]);
});

test('a line is out before the program goes on', () => {
  file('mixed.js', "export default function* ({ print }) { print('one'); console.log('two'); print('three'); }");
  expect(cli('run mixed.js').stdout).toContain('one\ntwo\nthree\n');
});
