import { unzipSync } from 'fflate';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import { root, run, write } from '../support.js';
import { command, folder, starter, visit } from './visitor.js';

/** Makes the page for a folder of these files, and returns its address. */
function assignment(name, files) {
  for (const [path, text] of Object.entries(files)) write(join(folder, name, path), text);
  run(`${command} playground ${name}.html --assignment ${name}`, folder);
  return pathToFileURL(join(folder, `${name}.html`)).href;
}

const markup = '<img src=x onerror=alert(1)>';
const files = {
  'instructions.md': `# Project 1 ${markup}\n\nRun the **highest** first. Read [the contract](contract.md).\n\n<kbd>${markup.slice(0, -1)} </kbd>`,
  'starters/priority.ts': `import { keyOf } from './key.js';\n${starter.replace('push(thread)', 'push(thread, keyOf(thread))')}`,
  'starters/key.ts': 'export const keyOf = (thread) => 0;\n',
  'tests/order.ts': `import { defineTest } from '@pintos-ts/pintos-tests';
    import { priorities } from './key.js';
    export default defineTest({
      name: 'priority-order',
      about: 'The highest runs first.',
      *main({ thread, timer, msg }) {
        for (const priority of priorities) yield* thread.create('t', function* () { msg(String(priority)); }, { priority });
        yield* timer.sleep(1);
      },
      expected: ['20', '10'],
    });`,
  // The student has a file of this name too.
  'tests/key.ts': 'export const priorities = [10, 20];',
};
const url = assignment('one', files);
const SOLVED = 'export const keyOf = (thread) => -thread.priority;';

test("a course's page has its own instructions, starters and tests", async () => {
  const { page, check, click, result, tab, type } = await visit({ url });
  expect([await page.title(), await page.innerText('#guide strong')]).toEqual([`Project 1 ${markup}`, 'highest']);
  expect(await page.locator('img[src=x]').count()).toBe(0);
  expect(await page.locator('#file-tabs button').allInnerTexts()).toEqual(['key.ts', 'priority.ts']);
  expect(await page.innerText('#check')).toBe('Run the 28 tests');
  expect(await check()).toMatch(/^\d+ of 28/);
  await click('priority-order failed');
  expect(await result('#detail')).toMatch(/The highest runs first[^]*Highest first/);
  await tab('key.ts');
  await type(SOLVED);
  await check();
  await click('priority-order passed');
  await click('the contract');
  expect(await page.innerText('#manual article')).toContain("An assignment's page leaves this code out.");
});

test('no test passes there on a scheduler that the student did not write', async () => {
  const { page, check, click, result, type } = await visit({ url });
  expect(await check()).toContain('None of your files is a scheduler named mlfqs, so 9 tests could not run');
  expect(await page.locator('.verdicts [aria-label^=mlfqs].passed').count()).toBe(0);
  expect(await page.locator('#verdicts .problem').count()).toBe(0);
  await click('mlfqs-load-1 was not run');
  expect(await result('#detail')).toContain('None of your files is a scheduler named mlfqs');
  await type("export { priority as default } from '@pintos-ts/sched-priority';");
  expect(await check()).toMatch(/^This cannot run[^]*an assignment's page has none/);
});

test('a test for a scheduler that is yet to be written does not stop the others', async () => {
  const lottery = files['tests/order.ts'].replace('about:', "flags: ['-sched=lottery'], about:");
  const { check, choose, type, click } = await visit({
    url: assignment('three', { ...files, 'tests/order.ts': lottery }),
  });
  expect(await check()).toMatch(/^5 of 28[^]*named lottery, so 1 test could not run/);
  await choose('New', 'Scheduler');
  await type(starter.replace("'priority'", "'lottery'"));
  expect(await check()).not.toContain('named lottery');
  await click('priority-order failed');
});

test("the student's own scheduler is judged and simulated there, and a real kernel's log too", async () => {
  const { page, judge, choose, simulate, drop, result } = await visit({ url });
  expect(await judge()).toMatch(/^A rule is broken/);
  await choose('Examples', 'convoy.csv');
  expect(await page.locator('#schedulers label').allInnerTexts()).toEqual(['priority.ts']);
  expect(await simulate()).toMatch(/^convoy.csv under priority/);
  await drop('a.log', readFileSync(join(root, 'packages/probe/test/logs/three-bugs.txt')));
  expect(await result('#findings')).toMatch(/^\d findings/);
});

test('the work downloads as one folder, which grade marks as the page did', async () => {
  const { page, click, tab, type, check } = await visit({ url });
  await tab('key.ts');
  await type(SOLVED);
  const [, grade] = /Grade: ([1-9][\d.]+)%/.exec(await check());
  await click('Download my work…');
  await page.getByLabel('Your name').fill('Ada L');
  const [zip] = await Promise.all([page.waitForEvent('download'), page.keyboard.press('Enter')]);
  expect(zip.suggestedFilename()).toBe('Ada L.zip');
  for (const [path, bytes] of Object.entries(unzipSync(readFileSync(await zip.path())))) {
    write(join(folder, 'class', path), bytes);
  }
  expect(run('find class -type f | sort', folder)).toBe('class/Ada L/key.ts\nclass/Ada L/priority.ts\n');
  const { submissions } = JSON.parse(run(`${command} grade class --json --tests one/tests/order.ts`, folder));
  expect(submissions.map(({ name, percent }) => [name, percent.toFixed(1)])).toEqual([['Ada L', grade]]);
});

test('pages of different assignments keep their work apart, and a mended one offers it', async () => {
  const { context, type } = await visit({ url });
  await type('// for project 1');
  const codeAt = async (options) => (await visit({ context, ...options })).code();
  expect(await codeAt({})).toContain('defineScheduler');
  expect(await codeAt({ url: assignment('two', { ...files, 'instructions.md': '# Project 2' }) })).toContain('keyOf');

  assignment('one', { 'instructions.md': `${files['instructions.md']}\n\nOne more hint.` });
  expect(await codeAt({ url })).toBe('// for project 1');

  const mended = await visit({ context, url: assignment('one', { 'starters/key.ts': '// mended' }) });
  expect(await mended.page.innerText('#notices')).toContain('another assignment of this title');
  await mended.choose('New', 'My work on another version');
  await mended.tab('priority.ts');
  expect(await mended.code()).toBe('// for project 1');
});
