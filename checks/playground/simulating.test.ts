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
  await page.getByLabel('priority', { exact: true }).uncheck();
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
  expect(await check()).toContain('Tested: priority.ts and mlfqs.ts');
  expect(await page.locator('.verdicts .passed').count()).toBe(20);
  expect(await download()).toEqual({ name: 'priority.ts', text });
  expect(shell(`${command} check priority-sema --plugin own/priority.ts`, folder).status).toBe(0);
  await tab('priority-2.ts');
  expect((await download()).text).toBe('// my work');
});
