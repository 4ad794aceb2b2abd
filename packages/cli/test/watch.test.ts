import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { renameSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { bin, cli, file, folder } from './support.js';

function watch(line) {
  const child = spawn(process.execPath, [bin, ...line.split(' '), '--watch'], { cwd: folder });
  onTestFinished(() => void child.kill());
  let output = '';
  for (const stream of [child.stdout, child.stderr]) stream.on('data', (text) => (output += text));
  async function sees(pattern) {
    await vi.waitFor(() => expect(output).toMatch(pattern), { timeout: 30_000 });
    output = '';
  }
  return { child, sees };
}

const printing = (text) => `module.exports = function* ({ print }) { print(${text}); };`;

test('it follows imports, and outlives a missing file, a syntax error and an endless loop', async () => {
  file('main.cjs', printing("require('./word.cjs')"));
  const { child, sees } = watch('run main.cjs');
  await sees(/word\.cjs[^]*waiting for/);
  file('word.cjs', "module.exports = 'one';");
  await sees(/word\.cjs changed[^]*\none\n[^]*exit status 0; waiting/);
  file('main.cjs', 'module.exports = function* ( {');
  await sees(/main\.cjs:1[^]*exit status 2; waiting/);
  file('main.cjs', "module.exports = function* ({ print }) { print('looping'); for (;;); };");
  await sees(/looping/);
  // As many editors save.
  renameSync(join(folder, file('main.tmp', printing("'two'"))), join(folder, 'main.cjs'));
  await sees(/stopped the run[^]*\ntwo\n[^]*waiting for/);

  file('main.cjs', "console.log('looping'); for (;;);");
  await sees(/looping/);
  child.kill();
  // The pipes close only if the endless run has gone too.
  await once(child, 'close');
});

test('it follows a plugin and a workload, but not what the command writes', async () => {
  const plugin = (take) =>
    file(
      'mine.cjs',
      `module.exports = { name: 'mine', create() { const q = []; return { enqueue: (t) => q.push(t), pick: () => q.${take}() }; } };`,
    );
  file('jobs.csv', 'name,burst\nAda,1\n');
  const { sees } = watch(`simulate jobs.csv -sched=mine --plugin ${plugin('shift')} --trace out.json`);
  await sees(/Ada[^]*waiting for/);
  file('out.json', '');
  file('jobs.csv', 'name,burst\nBob,1\n');
  await sees(/^\nwatch: jobs\.csv changed[^]*Bob[^]*waiting for/);
  plugin('nothing');
  await sees(/^\nwatch: mine\.cjs changed[^]*exit status 1/);
});

test.each([
  ['check alarm-zero', 'nothing to watch'],
  ['simulate -', 'standard input'],
])('%s --watch is refused', (line, message) => {
  expect(cli(`${line} --watch`)).toMatchObject({ status: 2, stderr: expect.stringContaining(message) });
});

test('it sees a file that is made after an import of it has failed', async () => {
  file('late.ts', "import { word } from './lib'; export default function* ({ print }) { print(word); }");
  const { sees } = watch('run late.ts');
  await sees(/Cannot import "\.\/lib"[^]*waiting for/);
  file('lib/index.ts', "export const word = 'found';");
  await sees(/\nfound\n/);
});
