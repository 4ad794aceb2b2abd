import fc from 'fast-check';
import { strToU8, Zip, zipSync } from 'fflate';
import { deflateRawSync } from 'node:zlib';
import { defineKernel } from '@pintos-ts/kernel-core';
import { readWorkload } from '@pintos-ts/workload';
import { expect, test } from 'vitest';
import { traceOptionsFor } from '../src/commands/chart-size.js';
import { defaultSchedulers } from '@pintos-ts/workbench/contestants';
import { spreadsheetAsCsv } from '../src/running/spreadsheet.js';
import { cli, file } from './support.js';

const cellXml = (value, place) =>
  typeof value === 'number'
    ? `<c r="${place}"><v>${value}</v></c>`
    : `<c r="${place}" t="inlineStr"><is><t>${value}</t></is></c>`;
const rowsXml = (rows) =>
  rows
    .map((row, r) => `<row r="${r + 1}">${row.map((value, c) => cellXml(value, 'ABCD'[c] + (r + 1))).join('')}</row>`)
    .join('');
const SHEET = 'http://schemas.openxmlformats.org/officeDocument/2006/relationships/worksheet';

const zip = (parts) =>
  zipSync(Object.fromEntries(Object.entries(parts).map(([path, xml]) => [path, strToU8(xml)])), { level: 1 });
const xlsx = (...sheets) =>
  zip({
    'xl/workbook.xml': `<workbook><sheets>${sheets.map((_, i) => `<sheet name="s${i}" r:id="r${i}"/>`).join('')}</sheets></workbook>`,
    'xl/_rels/workbook.xml.rels': `<Relationships>${sheets.map((_, i) => `<Relationship Id="r${i}" Type="${SHEET}" Target="worksheets/s${i}.xml"/>`).join('')}</Relationships>`,
    ...Object.fromEntries(
      sheets.map((xml, i) => [`xl/worksheets/s${i}.xml`, `<worksheet><sheetData>${xml}</sheetData></worksheet>`]),
    ),
  });

/** Packed by Node, since the library would take seconds over this much. */
function zipOfZeros(size) {
  const chunks = [];
  const archive = new Zip((_, chunk) => chunks.push(chunk));
  const part = { filename: 'xl/workbook.xml', compression: 8, size, crc: 0 };
  archive.add(part);
  part.ondata(null, deflateRawSync(Buffer.alloc(size), { level: 1 }), true);
  archive.end();
  return Buffer.concat(chunks);
}

const BOOK = xlsx(
  rowsXml([['Jobs'], [], ['Process', 'Burst Time'], ['a, b', 0.1 + 0.2], ['c', 1.125]]),
  rowsXml([['burst'], [9]]),
);

test('the first sheet of an .xlsx is a job table', () => {
  const { stdout, stderr } = cli(['simulate', file('jobs.xlsx', BOOK), '--csv']);
  expect(stdout.split('\n').slice(1)).toEqual(['"a, b",0,0.3,0.3,0,0,0.3,0', 'c,0,1.425,1.425,0.3,0.3,1.125,0', '']);
  expect(stderr).toMatch(/only the first of 2 sheets[^]*header on line 3/);
});

test.each([
  ['an .ods', () => zip({ 'content.xml': '<a/>' }), 'only a whole .xlsx'],
  ['half a file', () => BOOK.subarray(0, BOOK.length >> 1), 'Save the table as CSV'],
  ['a sheet that is cut short', () => xlsx('<row r="1"><c r="A1"'), 'damaged'],
  ['a cell in the far corner', () => xlsx(`<row r="1048576">${cellXml(1, 'XFD1048576')}</row>`), 'too far'],
  ['what unpacks past the limit', () => zipOfZeros(2 ** 26 + 1), 'too large once unpacked'],
])('%s is refused', async (_, make, message) => {
  await expect(spreadsheetAsCsv(make(), 'f.xlsx', [])).rejects.toThrow(
    expect.objectContaining({ name: 'UsageError', message: expect.stringContaining(message) }),
  );
});

test('an error, and a formula with no value, are not taken for empty cells', async () => {
  const cells = [
    '<c r="A1" s="1" t="e"><f>1/0</f><v>#DIV/0!</v></c>',
    '<c r="B1"><f>D1*2</f><v></v></c>',
    '<c r="C1" t="str"><f>""</f><v></v></c>',
    '<c r="D1"><f>1+2</f><v>3</v></c>',
  ];
  expect(await spreadsheetAsCsv(xlsx(`<row r="1">${cells.join('')}</row>`), 'f.xlsx', [])).toBe('#DIV/0!,=D1*2,,3');
});

test('a damaged spreadsheet is read, or cleanly refused', async () => {
  const sheet = rowsXml([
    ['job', 'burst', 'io'],
    ['a', 2, 1],
    ['b', 3, 0],
  ]);
  const scrap = fc.constantFrom(
    '',
    '<',
    '>',
    '"',
    '/',
    '&',
    '9',
    '999999999',
    'ZZZ',
    '<row>',
    '</c>',
    ' t="s"',
    ' t="d"',
  );
  const badXml = fc
    .tuple(fc.nat(sheet.length), fc.nat(6), scrap)
    .map(([at, cut, added]) => xlsx(sheet.slice(0, at) + added + sheet.slice(at + cut)));
  const whole = xlsx(sheet);
  const badZip = fc.tuple(fc.nat(whole.length - 1), fc.nat(255)).map(([at, byte]) => whole.with(at, byte));
  const seen = new Set();
  const attempt = async (bytes) => {
    try {
      seen.add(readWorkload(await spreadsheetAsCsv(bytes, 'f.xlsx', [])) && 'read');
    } catch (error) {
      seen.add(error.name);
    }
  };
  await fc.assert(fc.asyncProperty(fc.oneof(badXml, badZip), attempt), { seed: 13, numRuns: 150 });
  expect([...seen].sort()).toEqual(['UsageError', 'WorkloadError', 'read']);
});

test('--columns names the columns, even if the first is skipped', () => {
  expect(cli('simulate - --columns -,burst,name --csv', '7 2 x').stdout).toContain('\nx,0,2,');
});

test("a table's priorities bring notes on turns and ties", () => {
  const table = `burst,priority\n${Array.from({ length: 65 }, (_, i) => `1,${i}`).join('\n')}`;
  expect(cli('simulate - --json', table).stderr).toMatch(
    /take turns every four ticks.*priority-np[^]*now tie under priority;/,
  );
  expect(cli('simulate - --json -sched=fifo', 'burst,priority\n1,1').stderr).toBe('');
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
  const kept = (threads, options) => traceOptionsFor(input(threads), { maxEvents: 2e6, ...options }).maxEvents;
  expect([kept(9), kept(1e6), kept(1e6, { isMaxEventsGiven: true }), kept(1e6, { trace: 'a.html' })]).toEqual([
    2e6, 2e5, 2e6, 2e6,
  ]);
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
  expect(cli('simulate - -sched=fifo --csv --until 1', TASKS).stdout).toMatch(/,blocked,missed\n.*,0\n.*,1\n$/);
  expect(cli('compare - fifo sjf --csv', TASKS).stdout).toMatch(/,missed\nfifo,.*,2\nsjf,.*,1\n$/);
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
