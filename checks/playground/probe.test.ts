import { probeSource } from '@pintos-ts/probe';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { root, shell } from '../support.js';
import { command, folder, visit } from './visitor.js';

const pathOf = (name) => join(root, 'packages/probe/test/logs', name);
const logOf = (name) => readFileSync(pathOf(name), 'utf8');
const squeezed = (text) => text.replace(/\s+/g, ' ').trim();

test("a pasted log is judged in the command's words, and the next takes its place", async () => {
  const { page, tab, paste, result, timeline, download } = await visit();
  await tab('Real kernel');
  await page.click('#probe-log');
  await paste(logOf('three-bugs.txt'));
  const shown = await result('#findings');
  const { findings, summary } = JSON.parse(
    shell(`${command} probe --json --log '${pathOf('three-bugs.txt')}'`, folder).stdout,
  );
  expect(shown).toMatch(new RegExp(`^${findings.length} findings`));
  for (const words of [summary, ...findings.map(({ report }) => report)])
    expect(squeezed(shown)).toContain(squeezed(words));

  await page.click('text=Its timeline');
  expect(await timeline('#findings').locator('#story').innerText()).toMatch(/^your kernel: tick \d/);
  expect((await download('Download finding-1.c')).text).toContain('test_probe');

  await page.click('#probe-log');
  await paste(logOf('right.txt'));
  expect(await result('#findings')).toMatch(/^No broken rule[^]*pass priority:/);
  await page.check('#probe-form [name=handout]');
  await page.keyboard.press('Control+Enter');
  expect(await result('#findings')).toContain('pass priority-handout:');
});

test('a log that is dropped on any tab is judged, also in UTF-16, and does not join the files', async () => {
  const { page, drop, result } = await visit();
  await drop('mlfqs.log', Buffer.from(`\ufeff${logOf('two-bugs-mlfqs.txt')}`, 'utf16le'));
  expect(await result('#findings')).toMatch(/^\d findings[^]*Judged: mlfqs.log[^]*FAIL mlfqs/);
  expect(await page.locator('#file-tabs button').count()).toBe(2);
});

test.each([
  ['there is no log of the probe in it', 'Pintos booting'],
  ['line 13: this line of the log is damaged', logOf('three-bugs.txt').replace('0 0 24 31', '0 0 24 32')],
])('a log is refused where %s', async (words, text) => {
  const { tab, drop, result } = await visit();
  await tab('Real kernel');
  await drop('my.log', text);
  expect(squeezed(await result('#findings'))).toContain(`This log cannot be read my.log: ${words}`);
});

test('the page offers the C file, and the lines that add it', async () => {
  const { page, tab, download } = await visit();
  await tab('Real kernel');
  expect(await download('Download probe.c')).toEqual({ name: 'probe.c', text: probeSource() });
  expect(await page.innerText('#probe-lines')).toContain('{"probe", test_probe},');
});
