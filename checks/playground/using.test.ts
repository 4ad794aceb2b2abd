import { expect, test } from 'vitest';
import { starter, visit } from './visitor.js';

test('by keyboard alone', async () => {
  const { page, result, code } = await visit();
  const press = async (...keys) => {
    for (const key of keys) await page.keyboard.press(key);
  };
  async function tabTo(selector, key = 'Tab') {
    for (let left = 80; left > 0 && !(await page.locator(`${selector}:focus`).count()); left--) await press(key);
    expect(await page.locator(`${selector}:focus`).count(), selector).toBe(1);
  }
  await tabTo('#file-tabs button');
  await press('ArrowRight');
  await tabTo('.cm-content');
  await press('Control+Enter');
  expect([await result('#verdicts'), await code()]).toEqual([
    expect.stringMatching(/^7 of 27/),
    expect.stringMatching(/^import[^]*'mlfqs'/),
  ]);
  await press('Escape', 'Tab');
  await tabTo('[aria-label="alarm-priority failed"]');
  await press('Enter');
  await result('#detail');
  await tabTo('#detail h2');
  await tabTo('#view-tabs button', 'Shift+Tab');
  await press('End');
  expect(await page.innerText('#manual article')).toContain('highest effective priority');
  await tabTo('#file-bar select', 'Shift+Tab');
  await tabTo('[popovertarget=examples]', 'Shift+Tab');
  await press('Enter');
  await tabTo('#examples button:text-is("inversion.ts")');
  await press('Enter');
  await page.waitForSelector('#simulate');
  await press('Control+Enter');
  expect(await result('#outcomes')).toContain('Ended at tick');
});

test("the editor completes a hook, and a thread's and the host's members, with their doc comments", async () => {
  const { page, type, code } = await visit();
  await type(starter.replace(/\n {4}};[^]*/, ''));
  await page.keyboard.insertText('\n\n};}});');
  await page.keyboard.press('ArrowUp');
  async function complete(typed, doc) {
    await page.keyboard.type(typed);
    await page.waitForSelector(`.cm-completionInfo:has-text("${doc}")`);
    await page.click('.cm-tooltip-autocomplete [aria-selected=true]');
  }
  await complete('shouldP', 'Whether the running thread must give way now');
  await complete('return running.baseP', 'The priority that was asked for');
  await complete(' < _host.readyC', 'How many threads are ready');
  expect(await code()).toMatch(
    /shouldPreempt\(running, cause\) \{\s+return running.basePriority < _host.readyCount\s+},/,
  );
});

test('in both themes, with nothing cut off at 1024 pixels', async () => {
  const { page, choose, click, simulate, timeline } = await visit({ colorScheme: 'dark' });
  await choose('Examples', 'convoy.csv');
  await simulate();
  const themes = async () => [
    await page.$eval('body', (body) => getComputedStyle(body).backgroundColor),
    await timeline('#outcomes').locator('html').getAttribute('data-theme'),
  ];
  expect(await themes()).toEqual(['rgb(18, 22, 29)', 'dark']);
  await click('Light / dark');
  expect(await themes()).toEqual(['rgb(255, 255, 255)', 'light']);
  const overflowing = (all) =>
    all.filter((each) => each.scrollWidth > each.clientWidth).map((each) => each.outerHTML.slice(0, 80));
  expect(await page.$$eval('html, .scroller, .toolbar, .table', overflowing)).toEqual([]);
});
