import { expect, test } from 'vitest';
import { address, fixture, linkTo, oldLink, SLOW, starter, visit } from './visitor.js';

test("a link holds the work, runs nothing, and leaves the reader's own alone", async () => {
  const author = await visit();
  await author.type(`console.log('it ran');\n${starter}`);
  await author.click('Share…');
  const url = await author.page.getByLabel('The link').inputValue();

  const { page, type, code, check, reload, click, ready } = await visit();
  const follow = (action) => Promise.all([page.waitForEvent('load'), action()]).then(ready);
  await type('// my own');
  // In the same tab, as when it is pasted into the address bar.
  await follow(() => page.goto(url));
  expect(await code()).toContain('it ran');
  expect(await page.locator('.results > *').count()).toBe(0);
  expect(await check()).toMatch(/^7 of 27[^]*console.log\s+it ran/);

  await type('// changed');
  await reload();
  expect(await code()).toBe('// changed');
  await follow(() => click('My own work'));
  expect(await code()).toBe('// my own');
  await follow(() => page.goto(url));
  await click('Copy these files there');
  await follow(() => click('Keep a copy'));
  expect([await code(), await page.innerText('#file-tabs')]).toEqual([
    '// changed',
    expect.stringContaining('priority-2.ts'),
  ]);
});

test('work, a link and changes to that link open as release 0.2.0 saved them', async () => {
  const link = fixture('0.2.0/link.txt');
  const [saved, changed] = ['saved', 'saved-link'].map((name) => JSON.parse(fixture(`0.2.0/${name}.json`)));
  const { page, context } = await visit();
  async function shown(fragment, entry) {
    if (entry) await page.evaluate(({ key, value }) => localStorage.setItem(key, value), entry);
    const opened = await visit({ context, url: address + fragment });
    const tabs = await opened.page.locator('[role=tab][aria-selected=true]').allInnerTexts();
    return [...tabs, await opened.page.getByLabel('CPUs', { exact: true }).first().inputValue(), await opened.code()];
  }
  const expected = ({ value }) => ['workload.yaml', 'Simulate', '2', JSON.parse(value).files[2].text];
  expect(await shown(link)).toEqual(expected(saved));
  expect(await shown('', saved)).toEqual(expected(saved));
  expect(await shown(link, changed)).toEqual(expected(changed));
  // As a chat program may give it.
  expect(await shown(`${link}.`)).toEqual(expected(changed));
});

test('the page says where it saves, and what Firefox does', async () => {
  const { page } = await visit();
  expect(await page.innerText('#saving')).toMatch(/saved in this browser.*Firefox keeps it per file path/);
});

test('a link of version 1 opens with its settings', async () => {
  const { simulate } = await visit({ url: address + oldLink });
  expect(await simulate()).toMatch(/^задачи.txt under 2 schedulers[^]*lower numbers run first[^]*lifo\t/);
});

test.each([
  ['is damaged', oldLink.slice(0, 200)],
  ['is too large', linkTo({ files: [{ name: 'a', kind: 'helper', text: ' '.repeat(50_000_000) }] })],
  ['was made by a later release', '#v2.abc'],
])('a link that %s says so, and shows the saved work', async (words, fragment) => {
  const { context, type } = await visit();
  await type('// my own');
  const { page, code } = await visit({ context, url: address + fragment });
  expect([await page.innerText('#notices'), await code()]).toEqual([expect.stringContaining(words), '// my own']);
});

test("two tabs do not save over each other's files", async () => {
  const one = await visit();
  const two = await visit({ context: one.context });
  await one.type('// from one');
  await expect.poll(two.code, SLOW).toBe('// from one');
  await two.tab('mlfqs.ts');
  await two.type('// from two');
  await two.reload();
  expect([await two.code(), await two.tab('priority.ts').then(two.code)]).toEqual(['// from two', '// from one']);
});

test('a full store is told', async () => {
  const { page, type } = await visit();
  await page.evaluate(() => {
    for (let size = 2 ** 23; size > 1; size /= 2)
      try {
        localStorage.setItem(size, 'x'.repeat(size));
      } catch {
        /* Less may fit. */
      }
  });
  await type('// more');
  expect(await page.innerText('#notices')).toContain('not keeping your work');
  expect(await page.isVisible('#saving')).toBe(false);
  await page.evaluate(() => localStorage.clear());
  await type('// less');
  expect(await page.innerText('#notices')).toBe('');
});
