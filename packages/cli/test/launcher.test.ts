import { Command } from 'commander';
import { expect, test } from 'vitest';
import { separateFlags } from '../src/parsing/arguments.js';
import { cli, file } from './support.js';

const sort = (line) => separateFlags(line.split(' '), new Command().option('-T, --timeout <seconds>'));

test.each([
  ...[
    '-vk',
    '-kv -s -rt',
    '-m8',
    '-m 8',
    '-vm 8',
    '--memory 8',
    '--memory=8',
    '--mem 8',
    '--sim=qemu',
    '--sim bochs',
  ].map((options) => [options, []]),
  ...['-T60', '-T 60', '-vkT60', '-vkT 60'].map((options) => [options, ['-T', '60']]),
])("the launcher's %s is taken", (options, rest) => {
  expect(sort(`${options} -- -q run x`)).toMatchObject({ flags: ['-q'], rest: [...rest, 'run', 'x'], warnings: [] });
});

test("the kernel's flags are not taken for the launcher's", () => {
  expect(sort('-rs=1 -mlfqs -jitter=2 -- run x -rs -m').flags).toEqual(['-rs=1', '-mlfqs', '-jitter=2', '-rs', '-m']);
});

test.each(['-j 7', '-j7', '-vj7', '--jitter=7', '--jitter 7'])('%s points to our jitter', (option) => {
  expect(sort(`${option} -- run x`)).toMatchObject({
    rest: ['run', 'x'],
    warnings: [expect.stringContaining('-jitter=7')],
  });
  expect(() => sort(`run x ${option}`)).toThrow('Did you mean -jitter=7?');
});

test("the command warns of the launcher's jitter, and leaves a plugin the flag that it declares", () => {
  file(
    'vk.cjs',
    `module.exports = { name: 'priority', flags: [{ name: 'vk', help: '', default: false }],
      create() { const q = []; return { enqueue: (t) => q.push(t), pick: () => q.shift() }; } };`,
  );
  expect(cli('-vk -kv -j 7 -- run alarm-zero --plugin vk.cjs')).toMatchObject({
    status: 0,
    stdout: expect.stringMatching(/^Kernel command line: -vk run/),
    stderr: expect.stringMatching(/^warning: .*-jitter=7\n$/),
  });
});
