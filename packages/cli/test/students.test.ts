import { spawnSync } from 'node:child_process';
import { describe, expect, test } from 'vitest';
import { folderOf, right, starter, starters, starterWith } from './students.js';
import { bin, cli, file, folder, read } from './support.js';

const both = (name) => `--plugin ${name}/priority.ts --plugin ${name}/mlfqs.ts`;
folderOf('right', right);
folderOf('starters', starters);
const borrower = file('borrower.ts', "export { priority as default } from '@pintos-ts/sched-priority';");

describe('whose code was judged', () => {
  test('each test has its source, and --grade says what the bundled schedulers earned', () => {
    const { stdout, stderr } = cli('check --grade --plugin ./right/priority.ts');
    expect(stderr).toContain('./right/priority.ts ran 18 tests: alarm-*, priority-*.\nThe bundled mlfqs ran 9 tests');
    expect(stdout).toContain('Bundled schedulers earned 40.0%, and your own code 60.0%.');
    const { tests } = JSON.parse(cli('check alarm-zero load-1 --json --plugin ./right/priority.ts').stdout);
    expect(tests.map(({ source }) => source)).toEqual(['./right/priority.ts', 'bundled']);
  });

  test('a plugin that only passes ours on is told apart', () => {
    const { stdout, stderr } = cli(`check alarm --grade --plugin ${borrower}`);
    expect(stderr).toContain('The bundled priority, imported by borrower.ts, ran 6 tests');
    expect(stdout).toContain('your own code 0.0%');
  });

  test('a second scheduler beside the default export is pointed out', () => {
    const two = file('starters/two.ts', `${starter('priority')} export { default as other } from './mlfqs';`);
    expect(cli(`check load-1 --plugin ${two}`).stderr).toContain('The mlfqs in starters/two.ts is not its default');
  });

  test('a function named priority is the plugin, whatever else is exported', () => {
    const helped = file('right/helped.ts', `${right['priority.ts']} export const half = (n) => n / 2;`);
    expect(cli(`check alarm-zero --plugin ${helped}`).stderr).toContain('right/helped.ts ran 1 test');
  });

  test('plugins that no test would run are refused, and one among others is named', () => {
    const renamed = file('renamed.ts', starter('priority').replace("'priority'", "'mine'"));
    expect(cli(`check --plugin ${renamed}`)).toMatchObject({
      status: 2,
      stdout: '',
      stderr: expect.stringContaining('name it "priority" or "mlfqs", or give -sched=mine'),
    });
    expect(cli(`check alarm-zero --plugin ${renamed} -sched=mine`).stderr).toBe('renamed.ts ran 1 test: alarm-zero.\n');
    expect(cli(`check alarm-zero --plugin ${renamed} --plugin right/mlfqs.ts`).stderr).toMatch(
      /renamed.ts ran no test\. .*-sched=mine\.\nright.mlfqs.ts ran no test\.\n/,
    );
  });
});

describe("students' code", () => {
  test('globals start afresh in every test and in every judged run', () => {
    expect(cli(`check ${both('right')}`).stdout).toContain('All 27 tests passed.');
    expect(cli('verify mlfqs --rules mlfqs --runs 10 --plugin right/mlfqs.ts').stdout).toMatch(/^pass/);
  });

  test('so they do in a file that waits as it loads', () => {
    const waits = file('right/waits.ts', `await 0;${right['mlfqs.ts']}`);
    expect(cli(`check load-1 recent-1 fair-2 --plugin ${waits}`).status).toBe(0);
    expect(cli(`verify mlfqs --rules mlfqs --runs 10 --plugin ${waits}`).stdout).toMatch(/^pass/);
  });

  test('compare and explore load such a file ahead too, and say when they cannot', () => {
    const text = starterWith('priority', '').replace('const ready', "if (boots++) throw new Error('stale'); $&");
    const plugin = `--plugin ${file('once.ts', `let boots = await 0;${text}`)}`;
    const [jobs, program] = [
      file('two.csv', 'name,burst\nA,1\nB,1\n'),
      file('idle.ts', 'export default function* () {}'),
    ];
    for (const line of [`compare ${jobs} priority rr`, `explore ${jobs} --runs 5`, `explore ${program} --runs 5`]) {
      expect(cli(`${line} ${plugin}`), line).toMatchObject({ status: 0, stderr: expect.not.stringContaining('await') });
    }
    const slow = file('slow.ts', `await new Promise((done) => setTimeout(done, 500));${starter('priority')}`);
    expect(cli(`explore ${jobs} --runs 20 --plugin ${slow}`).stderr).toMatch(/^warning: slow.ts has an await/m);
  });

  test('a timer that is left running does not keep the command alive', () => {
    const source = file('timer.ts', `setInterval(() => {}, 100);${starter('priority')}`);
    expect(cli(`check alarm-zero --plugin ${source}`).status).toBe(0);
  });

  test('an assignment to an imported variable is explained', () => {
    const text = `import { loadAvg } from './load';${starterWith('priority', 'tick() { loadAvg++; },')}`;
    expect(cli(`check alarm-single --plugin ${file('right/assigns.ts', text)}`).stderr).toMatch(
      /only the file that declares loadAvg may assign to it.*\n.*assigns\.ts:11:/,
    );
  });

  test('an endless loop fails its test at its hook and line, and after three the rest are skipped', () => {
    const source = file('loops.ts', starterWith('priority', 'threadBlocked() { while (true); },'));
    const { stdout, stderr, status } = cli(`check alarm load-1 --plugin ${source}`);
    expect(stderr).toMatch(/threadBlocked\(\) .* this loop does not end\n.*loops\.ts:11:/);
    expect(stderr).toContain('we skipped 3 tests');
    expect(stdout).toContain('pass tests/threads/mlfqs-load-1\n6 of 7 tests failed.');
    expect(status).toBe(1);
  });

  test('so does one in create, and one in the function that makes the plugin is stopped', () => {
    const early = file('early.ts', starter('priority').replace('const ready', 'for (;;); $&'));
    expect(cli(`check alarm-zero load-1 --plugin ${early}`)).toMatchObject({
      stdout: expect.stringContaining('1 of 2 tests failed'),
      stderr: expect.stringMatching(/create\(\) .* does not end.*early\.ts:7:/),
    });
    const maker = file('maker.ts', 'export default function () { for (;;); }');
    expect(cli(`check --plugin ${maker}`).stderr).toMatch(/does not end.*maker\.ts:1:/);
  });

  test('a hang that is no loop of the plugin is stopped too', () => {
    const source = file('waits.ts', starterWith('priority', "tick() { new Function('for (;;);')(); },"));
    expect(cli(`check alarm-single --plugin ${source}`).stderr).toContain('It had not ended after 8 seconds');
  });

  test.each([
    ['in a hook', starterWith('priority', 'tick() { process.exit(0); },'), 1],
    ['as it loads', `process.exit(0);${starter('priority')}`, 2],
  ])('process.exit(0) %s is a failure', (_where, text, status) => {
    expect(cli(`check alarm-single --plugin ${file('exits.ts', text)}`)).toMatchObject({
      status,
      stderr: expect.stringMatching(/process\.exit\(0\) may not be called[^]*exits\.ts:\d/),
    });
  });

  const logs = file('logs.ts', starterWith('priority', "threadCreated(t) { console.log('made', t.name); },"));

  test('console.log keeps its place among our lines, once, and stays out of data', () => {
    expect(cli(`check alarm-zero priority-change --plugin ${logs}`).stdout).toMatch(
      /^made main\npass \S+zero\nmade main\nmade thread 2\nFAIL \S+change\n1 of 2/,
    );
    const json = cli(`check alarm-zero --json --plugin ${logs}`);
    expect([JSON.parse(json.stdout).passed, json.stderr]).toEqual([1, expect.stringContaining('made main')]);
    const csv = cli(`simulate ${file('jobs.csv', 'name,burst\nA,1\n')} --csv --plugin ${logs}`);
    expect([csv.stdout.includes('made'), csv.stderr.includes('made A')]).toEqual([false, true]);
  });

  test('so does process.stdout.write', () => {
    const source = file('writes.ts', starterWith('priority', "threadCreated() { process.stdout.write('made'); },"));
    const { stdout, stderr } = cli(`check alarm-zero --json --plugin ${source}`);
    expect([JSON.parse(stdout).passed, stderr]).toEqual([1, expect.stringMatching(/^made/)]);
  });

  test.skipIf(process.platform === 'win32')('a closed pipe ends a run that logs', () => {
    const source = file('noisy.ts', starterWith('mlfqs', 'tick() { console.log(_host.ticks); },'));
    const line = `"${process.execPath}" "${bin}" check mlfqs --plugin ${source} | head -2; echo \${PIPESTATUS[0]}`;
    expect(spawnSync('bash', ['-c', line], { cwd: folder, encoding: 'utf8' }).stdout).toBe('1\n2\n141\n');
  });
});

describe('everyday slips', () => {
  test.each([
    [starterWith('priority', 'shouldPrempt: () => true,'), 'slip.ts:11: shouldPrempt is no hook'],
    [
      starterWith('priority', 'waitKey: (thread) => -thread.priorty,'),
      'slip.ts:11: nothing here has a member "priorty"',
    ],
    [starterWith('priority', '*tick() {},'), 'slip.ts:11: tick() is a generator'],
    [starterWith('priority', 'async tick() {},'), 'slip.ts:11: tick() is async'],
    [starter('priority').replace('  create', '  tick() {},\n  create'), 'slip.ts:6: tick stands beside create'],
    [starter('priority').replace('=> ready.pop()', '=> { ready.pop(); }'), 'slip.ts:10: pick() has no return'],
    [
      starterWith('priority', 'threadCreated() { const own = { n: 0 }; }, tick(t) { t?.data.n; },'),
      'slip.ts:11: threadCreated() has no return, so thread.data will be undefined',
    ],
  ])('%# is named at its place', (text, words) => {
    expect(cli(`check alarm-zero --plugin ${file('slip.ts', text)}`).stderr).toContain(`warning: ${words}`);
  });

  test('right code, with members of its own, draws no warning', () => {
    const own = file('own.ts', starterWith('priority', 'describe() { return 1; }, history: [],'));
    expect(cli(`list --plugin ${own} --plugin right/mlfqs.ts`).stderr).toBe('');
    expect(cli('list --plugin right/priority.ts').stderr).toBe('');
  });

  test('a file in the place of a pattern', () => {
    expect(cli('check priority.ts')).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('--plugin priority.ts'),
    });
  });

  test.each(['--plugin starters/priority.ts', both('starters')])('-handout with %s', (plugins) => {
    expect(cli(`check alarm-zero -handout ${plugins}`)).toMatchObject({
      status: 0,
      stderr: expect.stringContaining('starters/priority.ts has no flag -handout'),
    });
  });
});

test('the first failure is explained in full, and the command that is offered shows another', () => {
  const { stdout, stderr } = cli(`check ${both('starters')}`);
  expect(stdout).toMatch(/^((pass|FAIL) \S+\n){27}20 of 27 tests failed\.\n$/);
  expect(stderr.match(/The first rule broken/g)).toHaveLength(1);
  expect(stderr.match(/^ {4}(priority|mlfqs)-[\w-]+: /gm)).toHaveLength(19);
  expect(stderr.split('\n').length).toBeLessThan(60);
  expect(cli(/name its test: pintos-ts (.*)/.exec(stderr)[1]).stderr).toMatch(
    /priority-change: .*\n.*first rule broken/,
  );
});

describe('reports for a service', () => {
  test("Gradescope's gives nothing for what is bundled", () => {
    const report = (words) => (cli(`check ${words} --gradescope out.json`), JSON.parse(read('out.json')));
    const { score, tests } = report('--plugin right/priority.ts');
    expect(score).toBe(60);
    expect(tests.reduce((sum, each) => sum + each.max_score, 0)).toBeCloseTo(100, 0);
    expect(tests.at(-1)).toMatchObject({ score: 0, status: 'failed', output: expect.stringContaining('no credit') });
    expect(report(`alarm --plugin ${borrower}`).score).toBe(0);
    expect(report(`-handout ${both('right')}`)).toMatchObject({ score: 100, tests: { length: 17 } });
    expect(report('--plugin absent.ts')).toMatchObject({ score: 0, output: expect.stringContaining('cannot load') });
  });

  test("Gradescope's keeps the points of one scheduler if the other does not load", () => {
    expect(cli('check --plugin right/priority.ts --plugin absent.ts --gradescope out.json').status).toBe(2);
    expect(JSON.parse(read('out.json'))).toMatchObject({ score: 60, output: expect.stringContaining('cannot load') });
    const unmade = file('unmade.ts', starter('mlfqs').replace('const ready', 'null.x; $&'));
    cli(`check --plugin right/priority.ts --plugin ${unmade} --gradescope out.json`);
    expect(JSON.parse(read('out.json')).score).toBe(60);
  });

  test("an earlier run's report does not outlast a crash", () => {
    const source = file('dies.ts', starterWith('priority', "tick() { process.kill(process.pid, 'SIGKILL'); },"));
    cli(`check --plugin ${source} --gradescope ${file('earlier.json', '{ "score": 100 }')}`);
    expect(JSON.parse(read('earlier.json'))).toMatchObject({ score: 0, output: expect.stringContaining('crashed') });
  });

  test("JUnit's keeps a student's text as text", () => {
    const source = file('throws.ts', starterWith('priority', `tick() { throw new Error('<b>&\\0'); },`));
    cli(`check alarm-single alarm-zero --plugin ${source} --junit out.xml`);
    expect(read('out.xml')).toMatch(/tests="2" failures="1"[^]*"alarm-single" classname="throws.ts"><failure /);
    expect(read('out.xml')).toContain('&#60;b&#62;&#38;\\u0000');
    cli('check --plugin absent.ts --junit out.xml');
    expect(read('out.xml')).toMatch(/errors="1"[^]*cannot load absent.ts/);
  });
});
