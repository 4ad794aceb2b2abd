import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { gzipSync } from 'node:zlib';
import { afterAll, afterEach, expect } from 'vitest';
import { launchChromium } from '../chromium.mjs';
import { newFolder, root, run } from '../support.js';

// The playground as the command writes it, opened from disk. It needs Chromium, so `npm test` leaves it out.

export const folder = newFolder();
export const command = `node '${join(root, 'packages/cli/dist/pintos-ts.cjs')}'`;
run(`${command} playground 'my page.html'`, folder);
export const address = pathToFileURL(join(folder, 'my page.html')).href;

const browser = await launchChromium();
afterAll(() => browser.close());

export const problems = [];
afterEach(async () => {
  await Promise.all(browser.contexts().map((context) => context.close()));
  expect(problems.splice(0)).toEqual([]);
});

export const SLOW = { timeout: 45_000 };
export const fixture = (name) => readFileSync(join(root, 'packages/playground/test/fixtures', name), 'utf8').trim();
export const oldLink = fixture('link-v1.txt');
export const linkTo = (work) => `#v1.${gzipSync(JSON.stringify({ version: 1, ...work })).toString('base64url')}`;

/** A new visitor, or with `context` another tab of the same one. */
export async function visit({ url = address, context = undefined, waits = true, ...options } = {}) {
  context ??= await browser.newContext({ viewport: { width: 1024, height: 768 }, ...options });
  context.setDefaultTimeout(SLOW.timeout);
  const page = await context.newPage();
  page.on('pageerror', (error) => problems.push(error.message));
  page.on('dialog', (dialog) => (problems.push(dialog.message()), dialog.accept()));
  const ready = () => page.waitForSelector('body.ready');
  await page.goto(url).then(waits ? ready : undefined);

  const click = (name) => page.getByRole('button', { name, exact: true }).click();
  async function result(area) {
    await page.waitForSelector(`${area} > h2[aria-busy=false]`);
    return page.innerText(area);
  }
  const tab = (name) => page.getByRole('tab', { name, exact: true }).click();
  return {
    ...{ page, context, click, result, tab, ready },
    check: () => page.click('#check').then(() => result('#verdicts')),
    judge: () => click('Judge by the rules').then(() => result('#verdicts')),
    simulate: () => click('Run').then(() => result('#outcomes')),
    timeline: (area) => page.frameLocator(`${area} iframe`).first(),
    /** Only as much as is in sight. */
    code: () =>
      page
        .locator('.cm-line')
        .allTextContents()
        .then((lines) => lines.join('\n')),
    reload: () => page.reload().then(ready),
    async type(text) {
      await page.click('.cm-content');
      await page.keyboard.press('Control+a');
      await page.keyboard.insertText(text);
    },
    async choose(menu, item) {
      await click(`${menu} ▾`);
      await click(item);
    },
    async download(button = 'Download') {
      const [file] = await Promise.all([page.waitForEvent('download'), click(button)]);
      return { name: file.suggestedFilename(), text: readFileSync(await file.path(), 'utf8') };
    },
    async paste(text) {
      await context.grantPermissions(['clipboard-read', 'clipboard-write']);
      await page.evaluate((text) => navigator.clipboard.writeText(text), text);
      await page.keyboard.press('Control+v');
    },
    async drop(name, bytes) {
      const dataTransfer = await page.evaluateHandle(
        ([name, bytes]) => {
          const transfer = new DataTransfer();
          transfer.items.add(new File([Uint8Array.from(atob(bytes), (byte) => byte.charCodeAt(0))], name));
          return transfer;
        },
        [name, Buffer.from(bytes).toString('base64')],
      );
      await page.dispatchEvent('body', 'drop', { dataTransfer });
    },
    async open(...paths) {
      const [chooser] = await Promise.all([page.waitForEvent('filechooser'), click('Open…')]);
      await chooser.setFiles(paths);
    },
  };
}

export const starter = readFileSync(join(root, 'examples/course/src/priority.ts'), 'utf8');
/** The starter, with that as its line 10. */
export const picking = (line) =>
  starter.replace('pick: () => ready.pop(),', `pick() { ${line}; return ready.pop(); },`);
