import { expect, test } from 'vitest';
import { visit } from './visitor.js';

/** A queue for each CPU, and no stealing. */
const hoarder = `import { defineScheduler, Queue } from '@pintos-ts/kernel-core';
export default defineScheduler({ name: 'hoarder', multiCpu: true, create(host) {
  const queues = Array.from({ length: host.cpus }, () => new Queue());
  return { enqueue: (thread) => queues[thread.affinity?.[0] ?? 0].push(thread), pick: () => queues[host.cpu].pop() };
} });`;

test('a promise is judged on the CPUs given, and its breach is drawn and can be run', async () => {
  const { page, type, tab, click, result, timeline, simulate, reload } = await visit();
  const judge = () => click('Judge the promises').then(() => result('#outcomes'));
  await type(hoarder);
  await tab('Simulate');
  await page.getByRole('checkbox', { name: 'priority.ts' }).check();
  await page.locator('#schedulers').getByLabel('priority', { exact: true }).uncheck();
  await page.click('#promises summary');
  await page.getByLabel('work-conserving', { exact: true }).check();
  expect(await judge()).toMatch(
    /^No broken promise[^]*priority.ts kept the contract and the promise work-conserving[^]*one CPU/,
  );

  await page.getByLabel('CPUs', { exact: true }).fill('5');
  await page.getByLabel('Bound of work-conserving').pressSequentially('1.5');
  await reload();
  await page.click('#promises summary');
  expect(await judge()).toMatch(/^A promise is broken[^]*"work-conserving" on \d CPUs[^]*Promise: .*1.5 ticks/);
  expect(await timeline('#outcomes').locator('#story').innerText()).toMatch(/^Tick/);
  await page.click('text=The smallest workload');
  await click('Add it to my files');
  expect(await simulate()).toMatch(/^hoarder-failure.json under hoarder[^]*Ticks idle while a thread waited: [1-9]/);
});
