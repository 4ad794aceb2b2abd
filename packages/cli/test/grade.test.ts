import { mkdirSync, rmdirSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { folderOf, right, starter, starters, starterWith } from './students.js';
import { cli, file, folder, read } from './support.js';
import { built, qemu, tree } from './trees.js';

const SLOW = 600_000;
const marksOf = (line) => {
  const { stdout, status } = cli(`grade ${line} --json`);
  return { status, ...Object.fromEntries(JSON.parse(stdout).submissions.map((each) => [each.name, each])) };
};
const alone = (text) => ({ 'priority.ts': text });

test(
  'each submission gets its mark and its reason, whatever the others do',
  () => {
    const submissions = {
      right: Object.fromEntries(Object.entries(right).map(([name, text]) => [`work/src/${name}`, text])),
      starter: starters,
      renamed: alone(starter('priority').replace("'priority'", "'mine'")),
      'other-file': { 'Sched.ts': starter('priority') },
      borrows: alone("export { priority as default } from '@pintos-ts/sched-priority';"),
      wraps: alone(
        "export default { name: 'priority', create: (host) => require('@pintos-ts/sched-classic').rr().create({ ...host, flag: () => 4 }) };",
      ),
      loops: alone(starterWith('priority', 'threadBlocked() { for (;;); },')),
      exits: alone('process.exit(0);'),
      crashes: alone(starterWith('priority', "tick() { process.kill(process.pid, 'SIGKILL'); },")),
      hoards: alone(
        starterWith('priority', 'tick() { for (const all = []; ; ) all.push(Buffer.alloc(2 ** 26, 1)); },'),
      ),
      lingers: alone(`setInterval(() => {}, 1000);${starter('priority')}`),
      unparsable: { ...starters, 'priority.ts': '\n}', 'priority-old.ts': starter('priority') },
    };
    for (const [name, files] of Object.entries(submissions)) folderOf(`class/${name}`, files);
    mkdirSync(join(folder, 'class/empty'));

    const marks = marksOf('class --output-dir feedback');
    const failed = { priority: false, mlfqs: false };
    expect(marks).toMatchObject({
      status: 0,
      right: { percent: 100, rules: { priority: true, mlfqs: true }, reasons: [] },
      starter: { percent: 24.2, rules: failed, broken: { priority: '1, Highest first' } },
      'other-file': { percent: 15.56, files: ['Sched.ts'] },
      lingers: { percent: 15.56 },
      loops: { percent: 2.22, rules: failed },
      unparsable: { percent: 8.65, files: ['mlfqs.ts'] },
    });
    const reasons = {
      renamed: 'is named "mine", not "priority"',
      borrows: 'runs the bundled priority',
      wraps: 'runs the bundled rr',
      exits: 'process.exit(0)',
      crashes: 'while running alarm-single',
      hoards: 'MB of memory',
      empty: 'no .ts or .js file',
    };
    for (const [name, words] of Object.entries(reasons)) {
      expect(marks[name], name).toMatchObject({ percent: 0, rules: failed });
      expect(marks[name].reasons[0], name).toContain(words);
    }
    expect(marks.loops.reasons[0]).toContain('this loop does not end');
    expect(marks.unparsable.reasons[0]).toContain('priority.ts:2');
    expect(read('feedback/starter.txt')).toMatch(
      /^starter: 24\.2%\nJudged: [^]*FAIL alarm-priority\n {4}Threads[^]*Rule 1,/,
    );
  },
  SLOW,
);

test(
  "the file that is judged is the student's own and latest, and a doubt is told",
  () => {
    const own = starter('priority');
    const stale = "export default { name: 'priority', create: () => ({ enqueue() {}, pick() {} }) };";
    const checkout = {
      'sched-priority/package.json': '{ "name": "@pintos-ts/sched-priority" }',
      'sched-priority/src/priority.ts': own,
    };
    const submissions = {
      compiled: { 'priority.ts': own, 'priority.js': stale },
      backup: { 'src/priority.ts': own, 'backup/priority.ts': stale },
      helper: { 'sched.ts': own, 'priority.ts': 'export const priorityOf = (thread) => 63 - thread.nice;' },
      checkout,
      'by-path': { ...checkout, 'priority.ts': "export { default } from './sched-priority/src/priority.ts';" },
      neighbour: alone("export { default } from '../helper/sched.ts';"),
    };
    for (const [name, files] of Object.entries(submissions)) folderOf(`layouts/${name}`, files);
    const told = (words) => expect.arrayContaining([expect.stringMatching(words)]);
    expect(marksOf('layouts')).toMatchObject({
      compiled: { percent: 15.56, reasons: told('priority.ts was judged, and not priority.js') },
      backup: { percent: 15.56, reasons: told('and not backup.priority.ts') },
      helper: { percent: 15.56, files: ['sched.ts'] },
      checkout: { percent: 0 },
      'by-path': { percent: 0, reasons: told('runs the bundled priority') },
      neighbour: { reasons: told('helper.sched.ts, which is outside the submission') },
    });
  },
  SLOW,
);

test(
  '-handout counts 17 tests out of 100, and --tests adds to them',
  () => {
    const preempting = starterWith(
      'priority',
      "shouldPreempt: (t, cause) => (cause === 'create' || cause === 'priority') && (ready.peek() ?? t).priority > t.priority,",
    ).replace('push(thread)', 'push(thread, -thread.priority)');
    folderOf('handout/a', alone(preempting));
    expect(marksOf('handout -handout').a).toMatchObject({ percent: 60, rules: { priority: true } });
    const extra = file(
      'extra.ts',
      "export default { name: 'alarm-never', points: 18, *main({ fail }) { fail('no'); } };",
    );
    expect(marksOf(`handout -handout --tests ${extra}`).a).toMatchObject({ percent: 50 });
  },
  SLOW,
);

test.skipIf(process.platform === 'win32')('odd names stay text in the table and in a spreadsheet', () => {
  for (const name of ['=1+1', '-rf', 'a, "b"\n\x1b[31m']) file(`odd/${name}/notes.txt`, '');
  file('odd/loose.zip', '');
  const { stdout, stderr, status } = cli('grade odd');
  expect([status, stdout.includes('\x1b'), stderr]).toEqual([0, false, expect.stringContaining('no mark: loose.zip')]);
  expect(
    cli('grade odd --csv')
      .stdout.split('\n')
      .map((line) => line.split(',0,')[0]),
  ).toEqual(expect.arrayContaining([`"'=1+1"`, `"'-rf"`, '"a, ""b""\\u000a\\u001b[31m"']));
});

test.skipIf(process.platform !== 'linux')('a folder whose name is not UTF-8 is not passed over', () => {
  mkdirSync(Buffer.from(join(folder, 'latin/müller'), 'latin1'), { recursive: true });
  expect(cli('grade latin')).toMatchObject({ status: 1, stdout: expect.stringMatching(/no mark[^]*Rename it/) });
  rmdirSync(Buffer.from(join(folder, 'latin/müller'), 'latin1'));
});

describe.skipIf(process.platform === 'win32')('a PintOS tree', () => {
  const passesTwo = () =>
    qemu(
      'two',
      `const name = words.at(-1), say = (line) => console.log('(' + name + ') ' + line);
       console.log('Pintos booting with 4 MB\\nBoot complete.');
       if (/zero|negative/.test(name)) ['begin', 'PASS', 'end'].forEach(say);
       console.log('Timer: 1 ticks\\nPowering off...');`,
    );

  test(
    'is marked by the tests in its kernel, and by the rules only if it has the probe',
    () => {
      built('trees/built/pintos', '\x7fELF');
      tree('trees/unbuilt');
      expect(marksOf(`trees --qemu ${passesTwo()}`)).toMatchObject({
        status: 0,
        built: { percent: 2.22, rules: { priority: null }, files: ['pintos/src/threads/build/kernel.bin'] },
        unbuilt: { percent: 0, reasons: [expect.stringContaining('no built kernel')] },
      });
      expect(marksOf('trees --qemu ./absent')).toMatchObject({ status: 1, built: { percent: null } });
    },
    SLOW,
  );
});

test.each([
  ['grade absent', 'cannot open absent'],
  [`grade ${folderOf('flat', starters)}`, 'flat has no folder in it'],
  ['grade flat -mlfqs', 'has no use for -mlfqs'],
])('%s is refused', (line, words) => {
  expect(cli(line)).toMatchObject({ status: 2, stderr: expect.stringContaining(words) });
});
