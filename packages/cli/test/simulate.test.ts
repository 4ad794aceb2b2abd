import { expect, test } from 'vitest';
import { cli, example, file } from './support.js';

const JOBS = 'name,arrival,burst,priority\nP1,0,8,3\nP2,1,4,1\n';
const json = (...words) => JSON.parse(cli([...words, '--json']).stdout);

test('simulate prints the schedule, the numbers, and how priorities were read', () => {
  const { stdout, status } = cli('simulate - --lower-is-higher', JOBS);
  expect(stdout).toContain('lower numbers run first');
  expect(stdout).toContain('P1 0-1, P2 1-5, P1 5-12');
  expect(stdout).toMatch(/P1 +0 +12 +12 +4 +0 +8 +0\n.*\nmean +8 +2 +0\n/);
  expect(status).toBe(0);
});

test('in --csv a formula stays text, and control characters reach no output', () => {
  file(
    'names.json',
    JSON.stringify({
      threads: ['=1+1', 'a\x1b[2J\n\x9bb'].map((name) => ({ name, steps: [{ log: name }, { run: 1 }] })),
    }),
  );
  expect(cli('simulate names.json --csv').stdout.split('\n')[1]).toBe(`"'=1+1",0,1,1,0,0,1,0`);
  for (const line of [
    'simulate names.json',
    'simulate names.json --csv',
    'simulate names.json --json',
    'compare names.json',
  ]) {
    expect(cli(line).stdout).not.toMatch(/[^\P{Cc}\n]/u);
  }
  expect(json('simulate', 'names.json').threads[1].name).toBe('a\x1b[2J\n\x9bb');
});

test('a deadlock prints the timeline and the log so far, then who waits for whom', () => {
  const { stdout, status } = cli(['simulate', example('workloads/deadlock.yaml')]);
  expect(stdout).toMatch(/left 0-4[^]*has b[^]*"left" waits for lock "b", held by "right"/);
  expect(status).toBe(1);
});

test('compare marks the best, and gives a flag to the schedulers that have it', () => {
  const words = ['compare', example('workloads/convoy.csv'), 'fcfs', 'rr', 'srtf', '-quantum=1'];
  expect(cli(words).stdout).toMatch(/\nfifo +25\.5 +\*27 +18 .*\nrr .*\nsrtf +\*9\.75 /);
  expect(cli([...words, '--csv']).stdout).toMatch(/^scheduler,outcome,mean_turnaround,.*\nfifo,finished,25\.5,27,/);
  const { best, results } = json(...words);
  expect([best.mean_waiting, results[1].timeline[0].end]).toEqual([['srtf'], 1]);
});

test('compare runs every scheduler by default, and one that deadlocks cannot win', () => {
  const { stdout, status } = cli(['compare', example('workloads/deadlock.yaml'), '--json']);
  const { best, results } = JSON.parse(stdout);
  expect([results.length, status]).toEqual([8, 1]);
  expect(best.mean_waiting).toContain('fifo');
  expect(best.mean_waiting).not.toContain('rr');
});

test('the example workloads teach what they say', () => {
  const run = (name, ...flags) => json('simulate', example(`workloads/${name}.yaml`), ...flags);
  expect([run('inversion'), run('inversion', '-handout')].map(({ log }) => log[0].tick)).toEqual([10, 30]);
  expect([run('starvation'), run('starvation', '-mlfqs')].map(({ log }) => log[0].tick)).toEqual([400, 10]);
  const [greedy, normal, polite] = run('nice', '-mlfqs').threads.map(({ finish }) => finish);
  expect(Math.min(normal - greedy, polite - normal)).toBeGreaterThan(50);
});

test.each([
  [
    'simulate -',
    'name,burst\nP1,-1',
    'error: standard input: line 2, column "burst": expected a number of ticks from 0 to 1000000000, got -1',
  ],
  ['simulate -', '', 'the file is empty'],
  ['simulate absent.csv', '', 'cannot read absent.csv: no such file'],
  ['simulate .', '', 'it is a folder'],
  ['simulate - -sched=fifo -quantum=2', JOBS, '-quantum is a flag of rr, lottery, stride, priority-rr, not of fifo'],
  ['simulate - --json --csv', JOBS, 'cannot be used with'],
  ['compare - fifo stide', JOBS, 'Did you mean "stride"?'],
])('%s exits 2 with one line', (line, input, message) => {
  const { stderr, stdout, status } = cli(line, input);
  expect(stderr).toContain(message);
  expect([
    status,
    stdout,
    stderr
      .replace(/^note: .*Read as.*/, '')
      .trim()
      .split('\n').length,
  ]).toEqual([2, '', 1]);
});
