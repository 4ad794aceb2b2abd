import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it, vi } from 'vitest';
import { bin, cli, file, folder, read } from './support.js';
import { built, qemu, TABLE, tree } from './trees.js';

const log = (name) => join(import.meta.dirname, `../../probe/test/logs/${name}.txt`);

const bootsOf = (name) =>
  read(`${name}.boots`)
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line));

function isAlive([pid]) {
  try {
    process.kill(pid, 0);
    // A container may have nothing that reaps an orphan.
    return !existsSync(`/proc/${pid}/stat`) || !/\) Z /.test(read(`/proc/${pid}/stat`));
  } catch {
    return false;
  }
}

describe('probe add and probe remove', () => {
  it.each([
    ['stanford', 'src', 'tests/threads/tests.c'],
    ['imperial', 'src', 'tests/devices/tests.c'],
    ['kaist', '.', 'tests/threads/tests.c'],
  ])('know the layout of %s, and restore its bytes', (name, source, path) => {
    const table = tree(name, source, path);
    expect(cli(`probe add ${name}`).stdout).toContain(`Added two lines to ${table}`);
    expect(read(join(name, source, 'tests/threads/probe.c'))).toContain('test_probe (void)');
    expect(cli(`probe add ${name}`).stdout).toContain('Nothing was changed');
    expect(cli(`probe remove ${name}`).status).toBe(0);
    expect(readFileSync(join(folder, table), 'latin1')).toBe(TABLE);
    expect(existsSync(join(folder, name, source, 'tests/threads/probe.c'))).toBe(false);
  });

  it('print the two lines for another layout', () => {
    tree('other', 'src', 'tests/table.c');
    expect(cli('probe add other').stdout).toMatch(/#include "tests\/threads\/probe.c"[^]*\{"probe", test_probe\}/);
  });

  it("leave a probe.c of the user's own alone", () => {
    tree('own');
    const own = file('own/src/tests/threads/probe.c', 'mine');
    expect(cli('probe add own').status).toBe(2);
    cli('probe remove own');
    expect(read(own)).toBe('mine');
  });
});

describe('probe --log', () => {
  it('exits with 0 for a right kernel', () => {
    expect(cli(['probe', '--log', log('right')])).toMatchObject({
      status: 0,
      stdout: expect.stringContaining('pass priority'),
    });
  });

  it('gives findings as JSON, and saves three files for each', () => {
    const { status, stdout } = cli(['probe', '--log', log('three-bugs'), '--json', '--output-dir', 'found']);
    expect(status).toBe(1);
    expect(JSON.parse(stdout)).toMatchObject({
      passed: false,
      findings: [{ rule: 4 }, { rule: 7 }, { rule: 'panic' }],
    });
    expect(cli('simulate found/finding-2.json').status).toBe(0);
    expect(read('found/finding-2.c')).toContain('lock_acquire (&lock0);');
    expect(read('found/finding-2.html')).toContain('your kernel');
  });

  it('names the file and the line of any damage', () => {
    file('damaged.log', read(log('right')).replace(' 31 0 #', ' 30 0 #'));
    expect(cli('probe --log damaged.log')).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('damaged.log: line 13: '),
    });
  });
});

describe.skipIf(process.platform === 'win32')('a kernel in QEMU', () => {
  it.each([
    ['no built kernel', () => (tree('bare'), 'probe bare'), /no built kernel in bare.src.threads.build\. Run make/],
    ['no probe', () => `probe ${built('early', '\x7fELF')}`, /built without the probe/],
    ['no QEMU for many boots at once', () => `check --kernel ${built('k')} --qemu ./absent`, /it was not found/],
    ['no QEMU', () => `probe ${built('k')} --qemu ./absent`, /it was not found\. Install QEMU/],
    [
      'a QEMU that fails',
      () => `probe ${built('k')} --qemu ${qemu('fails', 'console.error("no BIOS"); process.exit(1)')}`,
      /failed \(exit status 1\)[^]*no BIOS/,
    ],
    [
      'a reset in booting',
      () => `probe ${built('k')} --qemu ${qemu('dies', 'process.stdout.write("Pintos booting with ")')}`,
      /reset or powered off in booting[^]*-fno-pie/,
    ],
    ...['probe', 'check alarm-zero --kernel'].map((command) => [
      `a panic in booting, by ${command}`,
      () =>
        `${command} ${built('k')} --qemu ${qemu('panics', 'console.log("Kernel PANIC at init.c:1\\n" + "Statistics\\n".repeat(9))')}`,
      /Kernel PANIC at init\.c:1/,
    ]),
    [
      'endless output',
      () => `probe ${built('k')} --qemu ${qemu('babbles', 'for (;;) fs.writeSync(1, "\\x1b[2J".repeat(999))')}`,
      /printed without end[^]*\\u001b/,
    ],
    ['a flag of the simulator', () => `check --kernel ${built('k')} -sched=rr`, /no use for -sched=rr/],
  ])('is not judged with %s', (_, line, message) => {
    expect(cli(line())).toMatchObject({ status: 2, stdout: '', stderr: expect.stringMatching(message) });
  });

  it.each(['SIGINT', 'SIGTERM'])('has no network, and leaves no process or disk after %s', async (signal) => {
    const child = spawn(process.execPath, [bin, 'probe', built('k'), '--qemu', qemu(signal, 'hang()')], {
      cwd: folder,
    });
    await vi.waitFor(() => bootsOf(signal), 20_000);
    child.kill(signal);
    await once(child, 'exit');
    await vi.waitFor(() => expect(bootsOf(signal).filter(isAlive)).toEqual([]), 5000);
    const [boot] = bootsOf(signal);
    expect(boot.join(' ')).toContain('-net none');
    expect(existsSync(/file=(.*),format/.exec(boot.at(-1))[1])).toBe(false);
  });

  it.each([
    ['passes, with a warning, a test that crashes only on the slow machine', 'shift=7', 0],
    ['fails a test that crashes at any speed', 'shift=', 1],
  ])('%s', (_, speed, status) => {
    cli('check mlfqs-load-1 --output-dir right');
    const stub = qemu(
      `race${status}`,
      `console.log(process.argv.join().includes('${speed}')
         ? 'Kernel PANIC at malloc.c:1'
         : fs.readFileSync('right/mlfqs-load-1.output', 'utf8'));`,
    );
    const result = cli(`check mlfqs-load-1 --kernel ${built('k')} --qemu ${stub}`);
    expect(result.status).toBe(status);
    expect(/slower machine.*malloc\.c:1/.test(result.stderr)).toBe(status === 0);
  });

  it('takes the stock tests, is graded by their consoles, and is stopped when power-off hangs', () => {
    cli('check alarm-* priority-fifo --output-dir consoles');
    const stub = qemu(
      'stock',
      `const text = fs.readFileSync('consoles/' + words.at(-1) + '.output', 'utf8')
         .replace(/Pintos booting with .*/, 'PintOS booting with: \\n\\tbase_mem: 0x0 ~ 0x9fc00')
         .replace('(alarm-zero) PASS', 'Kernel PANIC at timer.c:1')
         .replace('(priority-fifo) begin', '$&\\n(priority-fifo) A sentence of the C test.');
       process.stdout.write(text.replaceAll('\\n', '\\r\\n'));
       hang();`,
    );
    const { status, stdout, stderr } = cli(
      `check alarm-* priority-fifo --kernel ${built('k')}/src/threads/build --qemu ${stub} --json`,
    );
    const { tests, passed, grade } = JSON.parse(stdout);
    expect({ status, passed, points: grade.groups[0].points }).toEqual({ status: 1, passed: 6, points: 17 });
    expect(tests.find((test) => !test.passed)).toMatchObject({
      name: 'alarm-zero',
      fault: 'Kernel PANIC at timer.c:1',
    });
    expect(stderr).toContain('Judging k/src/threads/build/kernel.bin');
    expect(bootsOf('stock').filter(isAlive)).toEqual([]);
  });
});
