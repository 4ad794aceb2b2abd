import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { cli, example, file, folder, read } from './support.js';

const policy = (name, rest = '', hooks = '') =>
  `{ name: '${name}', ${rest} create() { const q = new Queue(); return { enqueue: (t) => q.push(t), pick: () => q.pop(), ${hooks} }; } }`;
const esm = (text) => `import { defineScheduler, Queue } from '@pintos-ts/kernel-core';\n${text}`;
const plugin = (path, ...args) => file(path, esm(`export default defineScheduler(${policy(...args)});`));
const jobs = file('jobs.csv', 'name,burst\nA,6\nB,2\n');

describe('--plugin', () => {
  test('takes files, folders and packages, in every form of export', () => {
    file('node_modules/pkg/package.json', '{ "name": "pkg", "type": "module", "exports": { "import": "./main.js" } }');
    plugin('node_modules/pkg/main.js', 'installed');
    file('local/package.json', '{ "name": "local", "exports": "./src/index.ts" }');
    plugin('local/src/index.ts', 'folder');
    const sources = [
      plugin('a.ts', 'ts'),
      plugin('b.js', 'js'),
      plugin('c.mjs', 'mjs'),
      file('d.cjs', `const { Queue } = require('@pintos-ts/kernel-core'); module.exports = ${policy('cjs')};`),
      file('e.ts', esm(`export default () => (${policy('factory')});`)),
      file('f.ts', esm(`export default [${policy('one')}, ${policy('two')}];`)),
      file('g.ts', esm(`export const named = ${policy('named')}; export const helper = () => process.exit(3);`)),
      file('h.ts', esm(`export const only = () => (${policy('only')});`)),
      file('i.mjs', esm(`await 0; export default ${policy('awaits')};`)),
      'pkg',
      './local',
    ];
    const { stdout, stderr } = cli(['compare', jobs, '--json', ...sources.flatMap((source) => ['--plugin', source])]);
    expect(stderr).toMatch(/^note: jobs.csv: Read as.*\n$/);
    const names = JSON.parse(stdout).results.map(({ scheduler }) => scheduler);
    expect(names.slice(8).join(' ')).toBe('ts js mjs cjs factory one two named only awaits installed folder');
  });

  test.each([
    [[file('none.ts', 'export const a = 1, b = () => 2;')], 'none.ts is no scheduler plugin'],
    [[file('main.ts', 'export default function* main({ cpu }) {}')], 'main.ts is no scheduler plugin'],
    [[plugin('x.ts', 'twin'), plugin('y.ts', 'twin')], 'two plugins are named "twin": in x.ts and in y.ts'],
    [
      [plugin('rs.ts', 'rs', "flags: [{ name: 'rs', help: '', default: 1 }],")],
      "claims -rs, which is the kernel's own",
    ],
    [[file('syntax.ts', 'export default {')], 'cannot load syntax.ts'],
    [['./missing.ts'], 'cannot load ./missing.ts: there is no such file or installed package'],
  ])('refuses %j', (sources, message) => {
    const { status, stderr } = cli(['list', ...sources.flatMap((source) => ['--plugin', source])]);
    expect(stderr).toContain(message);
    expect(stderr).not.toMatch(/^\s+at /m);
    expect(status).toBe(2);
  });

  test("a plugin keeps a further scheduler's name or flag, and can import the packages of those", () => {
    const sources = [
      plugin('mine.ts', 'edf', "aliases: ['cfs'], flags: [{ name: 'boost', help: '', default: false }],"),
      file('theirs.ts', `import { rm } from '@pintos-ts/sched-realtime'; export default { ...rm(), name: 'dm' };`),
      file('fair.ts', `import { cfs } from '@pintos-ts/sched-fair'; export default { ...cfs(), name: 'fair' };`),
    ].flatMap((source) => ['--plugin', source]);
    const listed = (...flags) =>
      JSON.parse(cli(['list', '--json', ...flags, ...sources]).stdout)
        .schedulers.map(({ name }) => name)
        .slice(8)
        .join(' ');
    expect(listed()).toBe('edf dm fair priority-np priority-p priority-rr hrrn ljf lrtf mlq mlfq rm llf');
    expect(listed('-boost')).toBe('edf dm fair priority-np priority-p priority-rr hrrn ljf lrtf mlq rm llf');
    expect(cli(['simulate', jobs, '-sched=edf', '-boost', ...sources]).stdout).toContain('A 0-4, B 4-6, A 6-8');
  });

  test('a plugin named priority or mlfqs is the one that check grades', () => {
    const failures = (name) => cli(['check', '--plugin', example(`course/src/${name}.ts`)]).stdout.match(/^FAIL.*/gm);
    expect(failures('priority')).toContain('FAIL tests/threads/priority-preempt');
    expect(failures('priority').join()).not.toContain('mlfqs');
    expect(failures('mlfqs')).toContain('FAIL tests/threads/mlfqs-load-1');
    expect(failures('mlfqs').join()).not.toContain('priority');
  });

  test('one that is never chosen draws a warning', () => {
    const source = plugin('idle.ts', 'mine');
    expect(cli(`run alarm-zero --plugin ${source}`).stderr).toContain('never chosen; -sched=mine chooses it');
    expect(cli(`run alarm-zero --plugin ${source} -sched=mine`).stderr).toBe('');
    expect(cli(`list --plugin ${source}`).stderr).toBe('');
  });
});

describe('new-scheduler', () => {
  test('writes a plugin that verify passes and compare takes, and never overwrites it', () => {
    expect(cli('new-scheduler mine').status).toBe(0);
    expect(cli('verify mine --plugin ./mine/src/index.ts')).toMatchObject({ status: 0, stderr: '' });
    expect(cli(`compare ${jobs} mine rr --plugin ./mine/src/index.ts`).stdout).toMatch(/^mine /m);
    file('mine/src/index.ts', 'my work');
    expect(cli('new-scheduler mine')).toMatchObject({ status: 2, stderr: expect.stringContaining('exists already') });
    expect(read('mine/src/index.ts')).toBe('my work');
  });

  test.each(['9lives', "it's", '..'])('refuses the name %s', (name) => {
    expect(cli(['new-scheduler', name])).toMatchObject({ status: 2, stderr: expect.stringContaining('needs a name') });
    expect(existsSync(join(folder, name, 'src'))).toBe(false);
  });
});

describe('verify', () => {
  test('saves a failure that the printed command replays, and keeps any earlier file', () => {
    file('leaky-failure.json', 'precious');
    const source = plugin('leaky.ts', 'leaky', '', "enqueue(t, why) { if (why !== 'woken') q.push(t); }");
    const { status, stdout } = cli(`verify leaky --plugin ${source}`);
    expect(stdout).toContain('At fault: enqueue()');
    expect(status).toBe(1);
    expect(read('leaky-failure.json')).toBe('precious');
    const replay = cli(/pintos-ts (simulate leaky-failure-2.json .*)/.exec(stdout)[1]);
    expect(replay).toMatchObject({ status: 1, stdout: expect.stringContaining('broken scheduler contract') });
  });

  test('names a method that never returns', () => {
    const source = plugin('stuck.ts', 'stuck', '', 'threadBlocked() { for (;;); }');
    const { failure } = JSON.parse(cli(`verify stuck --plugin ${source} --json`).stdout);
    expect(failure).toMatchObject({ rule: 'endless', methods: ['threadBlocked'] });
  });

  test.each(['verify priorty', 'verify rr -handout', 'verify rr -mlfqs', 'verify rr --runs 0'])(
    '%s exits 2',
    (line) => {
      expect(cli(line)).toMatchObject({ status: 2, stdout: '' });
    },
  );
});
