import { expect, test } from 'vitest';
import { version } from '../package.json';
import { cli, read } from './support.js';

test.each(['check', 'check -inherit'])('%s passes all 27, and prints nothing else', (line) => {
  const { stdout, stderr, status } = cli(line);
  expect(stdout).toMatch(/^(pass tests\/threads\/[\w-]+\n){27}All 27 tests passed\.\n$/);
  expect([stderr, status]).toEqual(['', 0]);
});

test("-handout fails the handout's ten, and says why on stderr", () => {
  const { stdout, stderr, status } = cli('-handout check');
  expect(stdout.match(/(?<=FAIL tests\/threads\/).*/g).sort()).toEqual([
    'mlfqs-block',
    'priority-condvar',
    ...['chain', 'lower', 'multiple', 'multiple2', 'nest', 'one', 'sema'].map((name) => `priority-donate-${name}`),
    'priority-sema',
  ]);
  expect(stdout).toMatch(/^((pass|FAIL) \S+\n){27}10 of 27 tests failed\.\n$/);
  expect(stderr).toContain('- This thread should have priority 32.  Actual priority: 32.');
  expect(status).toBe(1);
});

test('--grade, --json and --output-dir', () => {
  expect(cli('check alarm --grade').stdout).toMatch(/alarm +18\/18 +20\.0%[^]*total +20\.0%/);
  const report = JSON.parse(cli('check -handout --json --output-dir out/deep').stdout);
  expect(report).toMatchObject({ passed: 17, failed: 10 });
  expect(read('out/deep/mlfqs-load-1.output')).toMatch(/^Kernel command line: -q -handout -mlfqs run mlfqs-load-1\n/);
  expect(read('out/deep/alarm-zero.result')).toBe('PASS\n');
  expect(read('out/deep/priority-sema.result')).toMatch(/^FAIL\n/);
});

test('list, --help and --version', () => {
  expect(cli('list').stdout).toMatch(/mlfqs .*\n +-handout .*\n +-inherit[^]*mlfqs-block +5/);
  expect(JSON.parse(cli('list --json').stdout).tests).toHaveLength(27);
  expect(cli('check -h')).toMatchObject({ status: 0, stdout: expect.stringMatching(/--grade[^]*-sched=NAME/) });
  expect(cli('--version').stdout).toBe(`${version}\n`);
});

test.each([
  ['check alarm-singel', 'Did you mean "alarm-single"?'],
  ['run alarm-singel', 'Did you mean "alarm-single"?'],
  ['check -handot', 'Did you mean -handout?'],
  ['list -handot', 'Did you mean -handout?'],
  ['check --grad', 'Did you mean --grade?'],
  ['chek', 'Did you mean check?'],
  ['run alarm-zero -inherit', '-inherit is a flag of mlfqs, not of priority'],
  ['run alarm-zero -T soon', 'Expected a positive number'],
  ['run missing.ts', 'cannot read missing.ts'],
  ['', 'Usage:'],
])('"%s" exits 2', (line, message) => {
  expect(cli(line)).toMatchObject({ status: 2, stdout: '', stderr: expect.stringContaining(message) });
});
