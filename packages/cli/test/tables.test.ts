import { defineKernel } from '@pintos-ts/kernel-core';
import { readWorkload } from '@pintos-ts/workload';
import { expect, test } from 'vitest';
import { traceOptionsFor } from '../src/running/tracing.js';
import { defaultSchedulers } from '@pintos-ts/workbench/contestants';
import { cli, file } from './support.js';

test('--columns names the columns, even if the first is skipped', () => {
  expect(cli('simulate - --columns -,burst,name --csv', '7 2 x').stdout).toContain('\nx,0,2,');
});

test("a table's priorities bring notes on turns and ties", () => {
  const table = `burst,priority\n${Array.from({ length: 65 }, (_, i) => `1,${i}`).join('\n')}`;
  expect(cli('simulate - --json', table).stderr).toMatch(
    /take turns every four ticks.*priority-np[^]*now tie under priority;/,
  );
  expect(cli('simulate - --json -sched=fifo', 'burst,priority\n1,1').stderr).toMatch(/^.*Read as.*\n$/);
});

test('a program runs afresh under each scheduler, and the table comes last', () => {
  file(
    'polls.ts',
    `let isDone = false;
    export default function* ({ thread, cpu }) {
      yield* thread.create('worker', function* () { yield* cpu.compute(1); isDone = true; });
      while (!isDone) yield* cpu.spin();
    }`,
  );
  const { stdout, status } = cli('compare polls.ts rr fifo');
  expect(stdout).toMatch(/\nfifo: [^]*\nrr +\*5 .*\nfifo \(timeout\).*\n\n.*ticks\.\n$/);
  expect(status).toBe(1);
});

test("a huge table's chart keeps fewer events, unless more are asked for", () => {
  const input = (threads) => ({ features: () => ({ threads }) });
  const kept = (threads, options = {}) => traceOptionsFor(input(threads), options).maxEvents;
  expect([kept(1e6), kept(1e6, { maxEvents: 2e6 })]).toEqual([2e5, 2e6]);
  // These are left to the usual default.
  expect([kept(9), kept(1e6, { trace: 'a.html' })]).toEqual([undefined, undefined]);
});

const USUAL = 'priority mlfqs fifo rr sjf srtf lottery stride';
const QUANTA = [{ name: 'quanta', help: 'one for each level', default: '10' }];

test.each([
  ['burst,priority\n1,5\n2,5', [], [], ''],
  ['burst,priority,arrival\n1,5,0\n2,6,1', [], [], 'priority-np priority-p priority-rr hrrn'],
  ['burst,io,deadline,nice\n1,1,9,3', ['mine'], [], 'mine mlfq edf'],
  ['burst,io\n1,1', ['mine', 'hrrn'], [], 'mine hrrn mlfq'],
  ['burst\n1', [], ['-quanta=2,4'], 'mlfq'],
])('compare on %j with the plugins %j and the flags %j adds "%s"', (text, own, flags, added) => {
  const names = new Set([...`${USUAL} priority-np priority-p priority-rr hrrn mlfq edf`.split(' '), ...own]);
  const schedulers = [...names].map((name) => ({ name, flags: name === 'mlfq' ? QUANTA : [], create: () => ({}) }));
  const modules = [{ plugins: own.map((name) => ({ name })) }];
  const chosen = defaultSchedulers(
    { build: defineKernel({ schedulers }), flags, modules, machine: {} },
    readWorkload(text),
  ).names;
  expect(chosen.join(' ')).toBe(`${USUAL} ${added}`.trim());
});

const TASKS = 'task,wcet,period\nslow,3,6\nfast,1,2';

test('jobs and misses are in the tables, the CSV and the comparison', () => {
  expect(cli('simulate - -sched=fifo', TASKS).stdout).toMatch(
    /\nfast +0 +2 +4 +missed\n[^]*Deadlines missed: 2 of 4\./,
  );
  expect(cli('simulate - -sched=fifo --csv --until 1', TASKS).stdout).toMatch(
    /,blocked,missed,worstResponse\n.*,0,3\n.*,1,4\n$/,
  );
  expect(cli('compare - fifo sjf --csv', TASKS).stdout).toMatch(
    /,missed,worst_job_response,demand\nfifo,.*,2,4,1\nsjf,.*,1,4,1\n$/,
  );
});

test("a task set's utilisation and response times cannot be taken for ours", () => {
  const tasks = 'task,C,T\na,1,4\nb,2,6';
  for (const command of ['simulate - -sched=rm --until 1', 'compare - rm edf --until 1']) {
    const { stdout } = cli(command, tasks);
    expect(stdout).toContain("Demand (the task set's utilisation, the sum of burst / period): 0.5833.");
    expect(stdout).toMatch(/to first run.*worst (job|response)/);
    expect(stdout).not.toContain('CPU utilisation');
  }
});

test('efficiency is shown where there is overhead', () => {
  const run = (command) => cli(`${command} --switch-cost 1`, 'burst\n1\n2').stdout;
  expect(run('simulate - -sched=fifo')).toContain('Efficiency (CPU use without overhead): 75.0%.');
  expect(run('compare - fifo sjf')).toMatch(/efficiency\n.*75\.0%\n/);
});

test('a scheduler that ignores the deadlines is named', () => {
  const { stderr } = cli('compare - fifo rm edf --csv', 'task,C,T,D\na,1,4,3');
  expect(stderr).toMatch(/ignores the deadlines and periods under fifo;[^]*rm goes by periods alone/);
  expect(cli('compare - rm edf --csv', TASKS).stderr).not.toContain('ignores');
});

test('a real-time scheduler with nothing to go by says so', () => {
  expect(cli('simulate - -sched=rm', 'task,burst,Jakso\na,1,4').stderr).toContain(
    'no thread has a period or a deadline',
  );
  expect(cli('compare - rm edf --csv', TASKS).stderr).not.toContain('no thread has');
});

test("a table's quantum holds unless the flag is given", () => {
  const switches = (flags) =>
    JSON.parse(cli(`compare - rr fifo --json${flags}`, 'burst\n2\n2\nQ = 1').stdout).results.map(
      ({ summary }) => summary.switches,
    );
  expect([switches(''), switches(' -quantum=2')]).toEqual([
    [3, 1],
    [1, 1],
  ]);
});

test('on several CPUs, compare leaves out a plugin for one, and adds their figures', () => {
  file('one.mjs', 'export default { name: "one", create: () => ({ enqueue() {}, pick() {} }) }');
  const { stdout, stderr, status } = cli('compare - --cpus 2 --plugin ./one.mjs --csv', 'burst\n1\n2');
  expect(stdout).toMatch(/,overhead,migrations,wasted\npriority,/);
  expect([stdout.includes('\none,'), stderr, status]).toEqual([false, expect.stringContaining('one is left out'), 0]);
});

test('an affinity for a CPU that is missing says what to do', () => {
  const { stderr, status } = cli('simulate - --cpus 2', 'threads: [{ name: a, affinity: [2], steps: [] }]');
  expect([status, stderr]).toEqual([2, expect.stringMatching(/standard input: threads\[0\]\.affinity: .*--cpus 3/)]);
});

test.each(['run', 'simulate', 'compare', 'explore'])(
  "%s refuses a program's bad affinity as it does a workload's",
  (command) => {
    const faults = {
      '[0, 2]': 'there is no CPU 2: the machine has CPUs 0 to 1. Run with --cpus 3, or change the affinity',
      '[]': 'an affinity must list at least one CPU, such as [0]; leave it out to allow all',
    };
    for (const [affinity, fault] of Object.entries(faults)) {
      file(
        'pinned.mjs',
        `export default function* ({ thread }) {\n  yield* thread.create('a', function* () {}, { affinity: ${affinity} });\n}`,
      );
      const { status, stderr } = cli(`${command} pinned.mjs --cpus 2`);
      expect([status, stderr]).toEqual([2, expect.stringMatching(/^error: pinned\.mjs: .*\n {2}at .*pinned\.mjs:2:/)]);
      expect(stderr).toContain(fault);
    }
  },
);
