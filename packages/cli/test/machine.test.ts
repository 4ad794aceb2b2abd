import { expect, test } from 'vitest';
import { cli, example, file } from './support.js';

const jobs = file('jobs.csv', 'name,burst\nA,3\nB,3\n');
const plugin = (name, claim) =>
  file(
    `${name}.cjs`,
    `module.exports = { name: '${name}', ${claim} create() { const q = []; return { enqueue: (t) => q.push(t), pick: () => q.shift() }; } };`,
  );
const plugins = `--plugin ${plugin('one', '')} --plugin ${plugin('many', 'multiCpu: true,')}`;

test.each([
  ['-sched=fifo --switch-cost 0.5', [3, 6.5]],
  [`-sched=fifo --smp 2 ${plugins}`, [3, 3]],
  [`-sched=many --cpus=2 ${plugins}`, [3, 3]],
])('simulate %s ends the jobs at %j', (options, times) => {
  expect(JSON.parse(cli(`simulate ${jobs} --json ${options}`).stdout).threads.map(({ finish }) => finish)).toEqual(
    times,
  );
});

test('list says which schedulers handle several CPUs', () => {
  expect(cli(`list ${plugins}`).stdout).toContain('All handle several CPUs (--cpus N), except one.');
});

test("explore's replay boots the same machine", () => {
  const machine = '--cpus 2 --switch-cost 0.01 --migration-cost 0.02';
  const { stdout } = cli(['explore', example('races/src/two-cpus.ts'), '--runs=20', '--json', ...machine.split(' ')]);
  expect(JSON.parse(stdout).findings).toMatchObject([{ repeatable: true, replay: expect.stringContaining(machine) }]);
});

test.each([
  ['list --cpus 0', 'from 1 to 64'],
  ['list --cpus 65', 'from 1 to 64'],
  ['list --cpus 1.5', 'from 1 to 64'],
  ['list --switch-cost -1', '0 or more'],
  ['check --cpus 2', 'assume one CPU'],
  ['run alarm-zero --cpus 2', 'assume one CPU'],
  [`simulate ${jobs} -sched=one --cpus 2 ${plugins}`, 'multiCpu: true'],
])('%s is refused', (line, message) => {
  expect(cli(line)).toMatchObject({ status: 2, stderr: expect.stringContaining(message) });
});
