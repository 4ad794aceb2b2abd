import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { bin, cli, example, file, folder, read } from './support.js';

const inversion = example('workloads/inversion.yaml');

test('simulate and compare draw charts, and list the findings', () => {
  expect(cli(['simulate', inversion, '-handout']).stdout).toMatch(/^high .*!!!.*[^]*^Priority inversion: high \(30\)/m);
  const { stdout } = cli(['compare', inversion, 'priority', 'rr', '--explain']);
  expect(stdout).toMatch(/^priority\ntick .*\nlow [^]*^rr\ntick [^]*^Switches under rr\ntick 0: /m);
});

test('run --chart and --explain add to the console, and --trace leaves it as it is', () => {
  const { stdout } = cli('run priority-donate-one');
  expect(cli('run priority-donate-one --trace one.html').stdout).toBe(stdout);
  expect(read('one.html')).toMatch(/^<!doctype html>/);
  expect(cli('run priority-donate-one --explain --chart').stdout.replace(stdout, '')).toMatch(
    /^\nSwitches\ntick 0: [^]*^acquire2 +█/m,
  );
});

test('with --json the output stays JSON, and the trace has a process for each scheduler', () => {
  const { stdout, stderr } = cli(['compare', inversion, 'rr', 'mlfqs', '--json', '--trace', 'both.json']);
  expect(JSON.parse(stdout).results).toHaveLength(2);
  expect(stderr).toContain('rr: Priority inversion');
  const processes = JSON.parse(read('both.json')).traceEvents.filter(({ name }) => name === 'process_name');
  expect(processes.map(({ args }) => args.name)).toEqual(['rr', 'mlfqs']);
});

test('a deadlock and a panic still write their traces', () => {
  file('panic.js', 'export default function* () { throw new Error("boom") }');
  expect(cli('run panic.js --trace panic.json').status).toBe(1);
  expect(read('panic.json')).toContain('boom');
  expect(cli(['simulate', example('workloads/deadlock.yaml'), '--trace', 'dead.html']).status).toBe(1);
  expect(read('dead.html')).toContain('DEADLOCK');
});

test('a closed pipe does not lose the trace', () => {
  file('chatty.js', 'export default function* ({ print, cpu }) { for (;;) { print("hello"); yield* cpu.spin(); } }');
  spawnSync('sh', ['-c', `'${process.execPath}' '${bin}' run chatty.js --trace piped.json | head -1`], { cwd: folder });
  expect(read('piped.json')).toContain('hello');
});

test('a full trace says how to get more', () => {
  const { stdout, stderr } = cli(['simulate', inversion, '--max-events', '12']);
  expect(stdout).toContain('The trace was full at tick 4');
  expect(stderr).toContain('--max-events');
});

test.each([
  ['run alarm-single --trace absent/out.html', 'cannot write absent/out.html: no such file or folder'],
  ['run alarm-single --trace out.png', 'ends in .html or .json'],
  ['simulate jobs.json --trace ./jobs.json', 'which is the input'],
  ['simulate absent.csv --trace unborn.html', 'cannot read absent.csv'],
  ['simulate jobs.json --json --explain', 'cannot be used with'],
])('%s is refused before anything runs', (line, message) => {
  const jobs = '{ "threads": [{ "name": "a", "steps": [] }] }';
  file('jobs.json', jobs);
  const { stdout, stderr, status } = cli(line);
  expect(stderr).toContain(message);
  expect([status, stdout, read('jobs.json'), existsSync(join(folder, 'unborn.html'))]).toEqual([2, '', jobs, false]);
});
