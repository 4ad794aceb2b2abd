import { join } from 'node:path';
import { expect, test } from 'vitest';
import { run, write } from '../support.js';
import { command, folder, picking, starter, visit } from './visitor.js';

test('the guide leads from 7 to 27 of 27, and the rules then catch bugs that the tests miss', async () => {
  const { page, click, check, judge, tab, type, download, timeline, simulate } = await visit();
  expect(await page.locator('#file-tabs button').allInnerTexts()).toEqual(['priority.ts', 'mlfqs.ts']);
  expect(await check()).toMatch(/^7 of 27/);
  for (const [index, passes] of [11, 17, 20, 27].entries()) {
    expect(await page.innerText('#guide > summary')).toMatch(new RegExp(`^Step ${index + 1}.*${passes} of 27`));
    await page.click('text=Show the answer');
    await click('Put the answer so far in the editor');
    expect(await check()).toMatch(new RegExp(`^${passes} of 27`));
    expect(await page.locator('.verdicts .passed').count()).toBe(passes);
    if (passes < 27) await click('Next step →');
  }

  await click('Next step →');
  expect(await judge()).toMatch(/^A rule is broken[^]*priority.ts broke the rule "Donation"/);
  await page.click('text=Show the answer');
  await click('Put the answer so far in the editor');
  expect(await judge()).toMatch(/^No broken rule[^]*priority.ts kept[^]*mlfqs.ts kept/);

  for (const name of ['mlfqs.ts', 'priority.ts']) write(join(folder, name), (await tab(name).then(download)).text);
  expect(run(`${command} check --plugin priority.ts --plugin mlfqs.ts`, folder)).toContain('All 27 tests passed.');

  // No test donates more than 45.
  const { text } = await download();
  const planted = text.replace('lock.firstWaiter?.priority ?? 0', 'Math.min(lock.firstWaiter?.priority ?? 0, 45)');
  await type(planted);
  expect(await page.getAttribute('#verdicts', 'class')).toContain('stale');
  expect(await check()).toMatch(/^27 of 27/);
  const ruling = await judge();
  expect(ruling).toMatch(/^A rule is broken[^]*priority.ts broke the rule "Donation"[^]*mlfqs.ts kept/);
  const [, tick] = /At tick ([\d.]+)/.exec(ruling);
  expect(await timeline('#verdicts').locator('#story').innerText()).toMatch(new RegExp(`^Tick ${tick}\\b`));

  await page.click('text=The smallest workload');
  await click('Add it to my files');
  expect(await simulate()).toMatch(/^priority-failure.json under my-priority/);
});

test('Handout cuts the tests and the grade to what the handout asks for', async () => {
  const { page, click, result } = await visit();
  await page.check('#exercise-form [name=handout]');
  await click('Run the 17 tests');
  expect(await result('#verdicts')).toMatch(/^7 of 17/);
});

test('a failure opens its broken rule, its diff, and its timeline at that moment', async () => {
  const { click, check, result, timeline } = await visit();
  await check();
  await click('priority-donate-one failed');
  expect(await result('#detail')).toMatch(
    /Give way on a call[^]*After main created acquire1[^]*\n- acquire2: got the lock/,
  );
  expect(await timeline('#detail').locator('#story').innerText()).toMatch(/^Tick 0[^]*main creates acquire1/);
});

test.each([
  ['let a = ', 'Syntax error'],
  ['ready.peak()', 'ready.peak is not a function'],
])('%s marks its line', async (line, words) => {
  const { page, type, tab, check } = await visit();
  await type(picking(line));
  await tab('mlfqs.ts');
  expect(await check()).toContain('priority.ts, line 10');
  expect([await page.innerText('.marked-line'), await page.innerText('.mark-message')]).toEqual([
    expect.stringContaining(line),
    expect.stringContaining(words),
  ]);
  await type(starter);
  expect(await page.locator('.marked-line').count()).toBe(0);
});

test('a panic with no line to blame has a banner too', async () => {
  const { page, type, check, click, result, choose, simulate } = await visit();
  await type(picking('return 42'));
  await check();
  expect(await page.innerText('#verdicts .problem')).toMatch(/^Kernel PANIC in alarm-single: .*pick/);
  await click('alarm-zero failed');
  await result('#detail');
  expect(await page.innerText('#detail .problem')).toMatch(/^Kernel PANIC: .*pick/);
  await choose('Examples', 'convoy.csv');
  await page.getByLabel('priority.ts', { exact: true }).check();
  await simulate();
  expect(await page.innerText('#outcomes .problem')).toMatch(/^Kernel PANIC: .*pick/);
});

test.each([
  ['a click on Run', (page) => page.click('#check')],
  ['Ctrl+Enter', (page) => page.keyboard.press('Control+Enter')],
])('%s before the page is ready is carried out when it is', async (_, press) => {
  const { context } = await visit();
  // The first worker gets its source only when the test lets it.
  await context.addInitScript(() => {
    const { append } = Element.prototype;
    Element.prototype.append = function (...nodes) {
      if (nodes[0]?.tagName !== 'IFRAME' || window.letStart) return append.apply(this, nodes);
      window.letStart = () => append.apply(this, nodes);
    };
  });
  const { page, result } = await visit({ context, waits: false });
  await press(page);
  expect([await page.locator('body.ready').count(), await page.locator('#check.waiting').count()]).toEqual([0, 1]);
  await page.evaluate(() => window.letStart());
  expect(await result('#verdicts')).toMatch(/^7 of 27/);
});

test('renamed starters earn nothing, and the page says whose code ran each test', async () => {
  const { page, type, tab, check, click, result } = await visit();
  await type(starter.replace("'priority'", "'mine'"));
  const shown = await check();
  expect(shown).toMatch(
    /^20 of 27 tests pass, but 18 on bundled code\s+Grade: [\d.]+%\s+Bundled schedulers earned 60.0%/,
  );
  expect(shown).toMatch(
    /The bundled priority ran 18 tests.*\s+mlfqs.ts ran 9 tests.*\s+priority.ts ran no test.*-sched=mine/,
  );
  expect(await page.locator('.verdicts .passed').count()).toBe(2);
  await click('priority-sema passed on a bundled scheduler');
  expect(await result('#detail')).toContain('earns no credit');

  await tab('mlfqs.ts');
  await type(starter.replace("'priority'", "'other'"));
  expect(await check()).toMatch(/^This cannot run\s+no test would run your code.*-sched=mine.*-sched=other[^%]*$/);
});

test('a misspelt field is warned of at its line', async () => {
  const { page, type, check } = await visit();
  await type(starter.replace('pick:', 'waitKey: (thread) => thread.priorty, pick:'));
  expect(await check()).toMatch(/priority.ts, line 10: Warning: .*priorty.*priority/);
  await page.click('#verdicts .warning button');
  expect(await page.innerText('.marked-line')).toContain('priorty');
});

test('an endless loop fails its test with the hook and the line, and after a few the rest are skipped', async () => {
  const { page, type, check, click, result } = await visit();
  await type(picking('while (ready.size >= 0);'));
  expect(await check()).toMatch(/^2 of 27[^]*we skipped \d+ tests/);
  expect(await page.innerText('#verdicts .problem')).toMatch(
    /^priority.ts, line 10: .*alarm-single.*pick.*does not end/,
  );
  expect(await page.innerText('.marked-line')).toContain('while');
  await click('priority-sema was not run');
  expect(await result('#detail')).toMatch(/^priority-sema fails[^]*line 10: .*pick.*does not end/);
});

test('any other run that hangs is stopped, while the page goes on taking and keeping text', async () => {
  const { page, click, type, result, reload, code, check, choose, tab } = await visit();
  await type(picking("for (;;) console.log('again', ready)"));
  await choose('Examples', 'convoy.csv');
  await page.getByRole('checkbox', { name: 'priority.ts' }).check();
  await tab('priority.ts');
  await click('Run');
  await page.waitForSelector('text=Now running convoy.csv under my-priority');
  await page.click('.cm-content');
  await page.keyboard.press('Control+End');
  await page.keyboard.insertText('// typed meanwhile');
  expect(await result('#outcomes')).toMatch(/^Stopped while running convoy.csv[^]*endless loop[^]*again \[/);
  await click('Run it again with no limit');
  await click('Stop');
  expect(await result('#outcomes')).toMatch(/^Stopped/);
  await reload();
  expect(await code()).toMatch(/for \(;;\)[^]*typed meanwhile/);
  await type(starter);
  await tab('Exercise');
  expect(await check()).toMatch(/^7 of 27/);
});
