import { defineKernel } from '@pintos-ts/kernel-core';
import { mlfqs } from '@pintos-ts/sched-mlfqs';
import { priority } from '@pintos-ts/sched-priority';
import { defineWorkload } from '@pintos-ts/workload';
import { spawnSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { afterAll, describe, expect, it } from 'vitest';
import { judgeLog, probeLines, probeSource, withoutProbe, withProbe } from '../src/index.js';

const folder = mkdtempSync(join(tmpdir(), 'probe-'));
afterAll(() => rmSync(folder, { recursive: true }));

const HEADERS =
  'debug stdio stdlib string devices/serial devices/timer threads/interrupt threads/io threads/malloc threads/synch threads/thread';
for (const header of HEADERS.split(' ').map((name) => join(folder, `${name}.h`))) {
  mkdirSync(dirname(header), { recursive: true });
  writeFileSync(header, `#include "${join(import.meta.dirname, 'pintos.h')}"\n`);
}

/** PintOS's own warnings. `.ci/run` installs a compiler; elsewhere there may be none. */
const FLAGS = '-fsyntax-only -ffreestanding -Wall -Wextra -Wstrict-prototypes -Wmissing-prototypes -Wshadow -xc -';
const compile = (input) => spawnSync('cc', [`-I${folder}`, ...FLAGS.split(' ')], { input, encoding: 'utf8' });
const lacksCompiler = compile('').error !== undefined;

const findings = ['three-bugs', 'two-bugs-mlfqs'].flatMap(
  (name) => judgeLog(readFileSync(join(import.meta.dirname, `logs/${name}.txt`))).findings,
);
const build = defineKernel({ schedulers: [priority(), mlfqs()] });

it.skipIf(lacksCompiler)('compiles with no warning', () => {
  expect(compile(probeSource())).toMatchObject({ status: 0, stderr: '' });
});

describe.each(findings)('the exhibits of "$title"', (finding) => {
  const { c, workload, flags, html } = finding.exhibits(build);

  it.skipIf(lacksCompiler)('have a C test that compiles with no warning', () => {
    expect(compile(c)).toMatchObject({ status: 0, stderr: '' });
  });

  it('have a workload that a right scheduler finishes, and a page that shows both runs', () => {
    expect(build.boot(flags).run(defineWorkload(workload).program).outcome).toBe('finished');
    expect(html).toContain('your kernel');
  });
});

describe('the table of tests', () => {
  const table =
    '#include "tests.h"\n\nstruct test tests[] = {\n  {"alarm-zero", test_alarm_zero},\n  {"priority-change", test_priority_change},\n};';

  it.each(['\n', '\r\n'])('gains two lines once, and loses them again, with lines that end in %j', (newline) => {
    const before = table.replaceAll('\n', newline);
    const after = withProbe(before);
    expect(after.split(newline).filter((line) => !before.includes(line))).toEqual([
      probeLines[0],
      `  ${probeLines[1]}`,
    ]);
    expect(withProbe(after)).toBe(after);
    expect(withoutProbe(after)).toBe(before);
  });

  it('is left alone if it is of another kind', () => {
    expect(withProbe('#include "tests.h"\nTEST (priority_change)\n')).toBeUndefined();
  });
});
