import { join } from 'node:path';
import { expect, test } from 'vitest';
import { run, shell, write } from '../support.js';
import { command, folder, visit } from './visitor.js';

test('a pasted table gives the figures that the command gives, alone, compared and on two CPUs', async () => {
  const { page, choose, paste, simulate, timeline } = await visit();
  const table = 'Process\tArrival Time\tBurst Time\r\nP1\t0\t8\r\nP2\t1\t4\r\nP3\t2\t9\r\nP4\t3\t5\r\n';
  write(join(folder, 'jobs.txt'), table);
  await choose('New', 'Job table, to paste into');
  await paste(table);
  await page.locator('#schedulers').getByLabel('priority', { exact: true }).uncheck();
  await page.getByLabel('srtf', { exact: true }).check();
  expect(await simulate()).toMatch(/^table.txt under srtf[^]*P3\t2\t26\t24\t15[^]*mean\t+13\t6.5\t/);

  await page.getByLabel('rr', { exact: true }).check();
  await page.fill('#simulate-form [name=flags]', '-quantum=3');
  await page.getByLabel('CPUs', { exact: true }).fill('2');
  const shown = await simulate();
  const { results } = JSON.parse(run(`${command} compare jobs.txt rr srtf -quantum=3 --cpus 2 --json`, folder));
  expect(results).toHaveLength(2);
  for (const { scheduler, summary } of results) {
    expect(shown).toContain(`${scheduler}\t${summary.turnaround}\t${summary.worst.turnaround}\t${summary.waiting}\t`);
  }
  expect(await timeline('#outcomes').locator('#story h2').innerText()).toMatch(/^rr -quantum=3/);
});

test('an example comes with its settings and its imports', async () => {
  const { choose, simulate } = await visit();
  await choose('Examples', 'convoy.csv');
  await choose('Examples', 'eevdf.ts');
  expect(await simulate()).toMatch(/^convoy.csv under 4 schedulers[^]*fifo\t[^]*rr\t[^]*srtf\t[^]*eevdf\t/);
});

test('a plugin from disk works unchanged, and replaces nothing unasked', async () => {
  const { page, open, type, click, download, check, tab } = await visit();
  await type('// my work');
  const text = `// Zoë's\r\nexport { priority as default } from '@pintos-ts/sched-priority';\r\n`;
  write(join(folder, 'own/priority.ts'), text);
  write(join(folder, 'own/jobs.xlsx'), 'PK\x03\x04\0');
  await open(join(folder, 'own/priority.ts'), join(folder, 'own/jobs.xlsx'));
  await click('Keep a copy');
  expect(await page.innerText('#notices')).toContain('jobs.xlsx is not text');
  expect(await check()).toContain('The bundled priority, imported by priority.ts, ran 18 tests');
  expect(await page.locator('.verdicts .bundled').count()).toBe(18);
  expect(await download()).toEqual({ name: 'priority.ts', text });
  expect(shell(`${command} check priority-sema --plugin own/priority.ts`, folder).status).toBe(0);
  await tab('priority-2.ts');
  expect((await download()).text).toBe('// my work');
});

test('a bounded search names its lines and gives a token, which the page and the command both replay', async () => {
  const { page, choose, click, result, tab, download, simulate } = await visit();
  const search = () => click('Search for races').then(() => result('#outcomes'));
  await choose('Examples', 'counter.ts');
  await page.getByLabel('--bound').fill('2');
  const [, token] = /^Some schedules fail[^]*Preempted:[^]*--replay (\S+)/.exec(await search());
  await page.locator('#outcomes pre', { hasText: 'Preempted:' }).getByRole('button').last().click();
  expect(await page.innerText('.marked-line')).toContain('yield*');
  await click('Run this schedule');
  expect(await result('#outcomes')).toMatch(/^counter.ts under[^]*Kernel PANIC/);
  expect(await page.getByLabel('--replay').inputValue()).toBe(token);
  for (const name of ['counter.ts', 'together.ts']) write(join(folder, name), (await tab(name).then(download)).text);
  expect(shell(`${command} run counter.ts --replay ${token}`, folder).stdout).toContain('PANIC');

  await choose('Examples', 'counter-mended.ts');
  expect(await simulate()).toContain('Ended at tick');
  await page.getByLabel('--bound').fill('1');
  expect(await search()).toMatch(/^No schedule within the bound fails[^]*up to 1 preemption fails: all \d+ were tried/);
  await page.getByLabel('--runs').fill('2');
  expect(await search()).toMatch(/^The search is not complete/);
});

test("a real-time table gives an exam's figures, under the schedulers that such courses teach", async () => {
  const { page, choose, type, simulate } = await visit();
  await choose('New', 'Job table, to paste into');
  await type('task,wcet,period,deadline\nA,1,4,4\nB,2,6,3\n');
  expect(await page.locator('#schedulers label').allInnerTexts()).toEqual(
    expect.arrayContaining(['dm', 'llf', 'ljf', 'lrtf', 'mlq']),
  );
  expect(await simulate()).toContain('ignores the deadlines');
  await page.locator('#schedulers').getByLabel('priority', { exact: true }).uncheck();
  await page.getByLabel('dm', { exact: true }).check();
  expect(await page.textContent('#flag-help')).toContain('-donate');
  expect(await simulate()).toMatch(/worst response\nA\t.*\t3\nB\t.*\t2\n[^]*Demand.*0\.5833/);
  await page.getByLabel('llf', { exact: true }).check();
  expect(await simulate()).toMatch(/worst job[^]*Demand.*0\.5833/);
});
