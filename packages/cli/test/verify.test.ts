import { join } from 'node:path';
import { expect, test } from 'vitest';
import { cli, file, read } from './support.js';

/** The bundled priority scheduler under its own name, with some methods replaced. */
const altered = (name, methods = '') =>
  file(
    name,
    `import { priority } from '@pintos-ts/sched-priority';
     export default { ...priority(), create(host) { const base = priority().create(host); return { ...base, ${methods} }; } };`,
  );
const lazy = altered(
  'lazy.ts',
  "shouldPreempt: (thread, cause) => cause !== 'tick' && base.shouldPreempt(thread, cause)",
);

test('a scheduler that passes the 27 is pointed to --rules, which fails it with a replay', () => {
  const solution = JSON.stringify(join(import.meta.dirname, '../../testkit/test/solutions/priority.ts'));
  const own = file(
    'own.ts',
    `import { priorityWith } from ${solution}; export default priorityWith('no giving way after a sleep');`,
  );
  const check = cli(`check --plugin ${own}`);
  expect(check).toMatchObject({
    status: 0,
    stdout: expect.stringMatching(/^(pass \S+\n){27}All 27 tests passed\.\n$/),
  });
  const [, next] = /^note: .* pintos-ts (verify priority --rules priority .*)$/m.exec(check.stderr);
  const { status, stdout } = cli(`${next} --json`);
  const { failure, file: saved, replay } = JSON.parse(stdout);
  expect([status, failure.number, failure.time]).toEqual([1, 4, expect.any(Number)]);
  expect(JSON.parse(read(saved))).toEqual(failure.workload);
  expect(cli(replay.replace(/^.*pintos-ts /, '')).status).toBe(0);
});

test('check says what a failed test is about and which rule broke, before the diff', () => {
  const deaf = altered('deaf.ts', 'priorityRequested: (t) => t.basePriority < t.priority && base.priorityRequested(t)');
  const extra = file(
    'extra.ts',
    `import { defineTest } from '@pintos-ts/pintos-tests';
     export default defineTest({ name: 'priority-odd', points: 1, *main({ msg }) { msg('a'); }, expected: ['b'] });`,
  );
  const { stdout, stderr } = cli(`check priority-fifo priority-odd --plugin ${deaf} --tests ${extra}`);
  expect(stdout).toBe('FAIL tests/threads/priority-fifo\nFAIL tests/threads/priority-odd\n2 of 2 tests failed.\n');
  expect(stderr).toMatch(
    /^ +priority-fifo: \w.*\n.*priority-handout:\n +Rule 6, .*\n +At tick 0:\n +Seen: +main has priority 31/,
  );
  expect(cli(`check priority-odd --plugin ${deaf} --tests ${extra}`).stderr).toMatch(
    /priority-odd: No rule of the set priority was broken in this run\.\n +The output differs/,
  );
});

test('--like holds a plugin against the bundled scheduler of its name, or against a file', () => {
  const { status, stdout } = cli(`verify priority --plugin ${lazy} --like priority`);
  expect(stdout).toMatch(
    /They first differ at tick \d[^]*2 threads[^]*simulate .* --plugin lazy.ts\n.*simulate \S+ -sched=priority\n$/,
  );
  expect(status).toBe(1);
  const mine = file('mine.yaml', 'threads: [{ name: a, steps: [{ run: 1 }] }]');
  expect(cli(`verify priority --like ${altered('same.ts')} --runs 5 --workload ${mine}`).stdout).toBe(
    'pass priority did just as same.ts did in 5 random workloads and 1 of yours.\n',
  );
});

test('a plugin that handles several CPUs is tried on them, and its replay boots the same machine', () => {
  const plugin = file(
    'careless.cjs',
    "module.exports = { name: 'careless', multiCpu: true, create() { const q = []; return { enqueue: (t) => q.push(t), pick: () => q.shift() }; } };",
  );
  const { stdout } = cli(`verify careless --plugin ${plugin} --runs 40 --migration-cost 1`);
  expect(stdout).toMatch(/^FAIL careless broke the contract on [23] CPUs, in workload \d+ of 40\n/);
  const [, replay] = /pintos-ts (simulate .* --cpus [23] --migration-cost 1)\n$/.exec(stdout);
  expect(cli(replay)).toMatchObject({ status: 1, stdout: expect.stringContaining('but its affinity is') });
  expect(cli('verify rr --cpus 3 --runs 5').stdout).toContain('\nThey ran on 3 CPUs. No time was wasted.\n');
});

test.each([
  ['--rules priority --cpus 2', /rules of priority judge one CPU/],
  [`--plugin ${lazy} --cpus 2`, /multiCpu: true/],
  ['--rules prority', /The sets are: priority, mlfqs, priority-handout, mlfqs-handout/],
  [
    `--rules ${file('r.ts', "export default { name: 'r', statement: '',\n watch: (run) => run.x.y };")}`,
    /r\.ts: rule "r" threw: .*r\.ts:2:/,
  ],
  ['--promise fast', /The promises are: work-conserving, priority, bounded-wait, fair, deadlines/],
  ['--promise fair --migration-cost 1', /leave out --switch-cost and --migration-cost/],
  ['--promise fair -jitter=1', /leave out -jitter/],
  ['--like priority', /is priority itself/],
])('verify priority %s exits 2', (options, message) => {
  expect(cli(`verify priority ${options}`)).toMatchObject({
    status: 2,
    stdout: '',
    stderr: expect.stringMatching(message),
  });
});

test('a verify of the contract alone ends by saying what it left out', () => {
  expect(cli('verify rr --runs 2').stdout).toMatch(/\nThe policy itself was not judged\..* --promise .*\n$/);
});

test('a kept promise comes with the worst value seen, and a broken one with a replay on its CPUs', () => {
  const { worst } = JSON.parse(
    cli('verify rr --promise bounded-wait --promise work-conserving --runs 4 --json').stdout,
  );
  expect(worst).toEqual({ 'bounded-wait': expect.any(Number), 'work-conserving': 0 });
  const { status, stdout } = cli('verify rr --promise priority --cpus 3');
  expect([status, stdout]).toEqual([1, expect.stringMatching(/^FAIL rr broke the promise "priority" on 3 CPUs\n/)]);
  expect(cli(/pintos-ts (simulate .* --cpus 3)\n$/.exec(stdout)[1]).status).toBe(0);
});

test("a user's rule runs on several CPUs", () => {
  const rule = file(
    'second-cpu.ts',
    `export default { name: 'Shy', statement: 'CPU 1 rests.', watch: (run) => ({
       picked: (thread) => run.cpu === 1 && run.fail({ threads: [thread], seen: 'It works.', required: 'Rest.' }) }) };`,
  );
  expect(cli(`verify rr --rules ${rule} --runs 5`).status).toBe(0);
  expect(cli(`verify rr --rules ${rule} --cpus 2`).stdout).toMatch(/^FAIL rr broke the rule "Shy" on 2 CPUs\n/);
});

test('a failure at another frequency is replayed at it', () => {
  const plugin = file(
    'hundred.ts',
    `import { mlfqs } from '@pintos-ts/sched-mlfqs';
     const get = (host, key) => (key === 'frequency' ? 100 : (host[key]?.bind?.(host) ?? host[key]));
     export default { ...mlfqs(), create: (host) => mlfqs().create(new Proxy(host, { get })) };`,
  );
  const { stdout } = cli(`verify mlfqs --rules mlfqs --plugin ${plugin}`);
  expect(stdout).toMatch(/^FAIL mlfqs broke the rule "load_avg" at 50 Hz\n/);
  expect(cli(/pintos-ts (simulate .* --frequency 50)\n$/.exec(stdout)[1]).status).toBe(0);
});

test('compare --promises needs no file, and tells a scheduler for one CPU from the others', () => {
  const plugin = file(
    'lone.cjs',
    "module.exports = { name: 'lone', create() { const q = []; return { enqueue: (t) => q.push(t), pick: () => q.shift() }; } };",
  );
  expect(cli(`compare --promises lone fifo --plugin ${plugin} --csv`).stdout.split('\n')).toEqual([
    'scheduler,work-conserving,priority,bounded-wait,fair,deadlines',
    'lone,one CPU,no,one CPU,no,no',
    'fifo,yes,no,no,no,no',
    '',
  ]);
});
