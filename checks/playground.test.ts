import { readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { gzipSync } from 'node:zlib';
import { afterAll, afterEach, describe, expect, onTestFinished, test } from 'vitest';
import { launchChromium } from './chromium.mjs';
import { newFolder, root, run, shell, write } from './support.js';

// The playground as the command writes it, opened from disk. It needs Chromium, so `npm test` leaves it out.

const folder = newFolder();
const command = `node '${join(root, 'packages/cli/dist/pintos-ts.cjs')}'`;
run(`${command} playground 'my page.html'`, folder);
const address = pathToFileURL(join(folder, 'my page.html')).href;

const browser = await launchChromium();
afterAll(() => browser.close());

const problems = [];
afterEach(async () => {
  await Promise.all(browser.contexts().map((context) => context.close()));
  expect(problems.splice(0)).toEqual([]);
});

const SLOW = { timeout: 45_000 };
const oldLink = readFileSync(join(root, 'packages/playground/test/fixtures/link-v1.txt'), 'utf8').trim();
const linkTo = (work) => `#v1.${gzipSync(JSON.stringify({ version: 1, ...work })).toString('base64url')}`;

/** A new visitor, or with `context` another tab of the same one. */
async function visit({ url = address, context = undefined, ...options } = {}) {
  context ??= await browser.newContext({ viewport: { width: 1024, height: 768 }, ...options });
  context.setDefaultTimeout(SLOW.timeout);
  const page = await context.newPage();
  page.on('pageerror', (error) => problems.push(error.message));
  page.on('dialog', (dialog) => (problems.push(dialog.message()), dialog.accept()));
  const ready = () => page.waitForSelector('body.ready');
  await page.goto(url).then(ready);

  const click = (name) => page.getByRole('button', { name, exact: true }).click();
  async function result(area) {
    await page.waitForSelector(`${area} > h2[aria-busy=false]`);
    return page.innerText(area);
  }
  const tab = (name) => page.getByRole('tab', { name, exact: true }).click();
  return {
    ...{ page, context, click, result, tab, ready },
    check: () => click('Run the 27 tests').then(() => result('#verdicts')),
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
    async download() {
      const [file] = await Promise.all([page.waitForEvent('download'), click('Download')]);
      return { name: file.suggestedFilename(), text: readFileSync(await file.path(), 'utf8') };
    },
    async open(...paths) {
      const [chooser] = await Promise.all([page.waitForEvent('filechooser'), click('Open…')]);
      await chooser.setFiles(paths);
    },
  };
}

const starter = readFileSync(join(root, 'examples/course/src/priority.ts'), 'utf8');
/** The starter, with that as its line 10. */
const picking = (line) => starter.replace('pick: () => ready.pop(),', `pick() { ${line}; return ready.pop(); },`);

describe('the exercise', () => {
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

  test('an endless loop is stopped, while the page goes on taking and keeping text', async () => {
    const { page, click, type, result, reload, code, check } = await visit();
    await type(picking("for (;;) console.log('again', ready)"));
    await click('Run the 27 tests');
    await page.waitForSelector('text=Now running alarm-single');
    await page.click('.cm-content');
    await page.keyboard.press('Control+End');
    await page.keyboard.insertText('// typed meanwhile');
    expect(await result('#verdicts')).toMatch(
      /^Stopped while running alarm-single[^]*endless loop[^]*again \[\{ id: 1, name: "main"/,
    );
    await click('Run it again with no limit');
    await click('Stop');
    expect(await result('#verdicts')).toMatch(/^Stopped/);
    await reload();
    expect(await code()).toMatch(/for \(;;\)[^]*typed meanwhile/);
    await type(starter);
    expect(await check()).toMatch(/^7 of 27/);
  });
});

describe('simulating', () => {
  test('a pasted table gives the figures that the command gives, alone, compared and on two CPUs', async () => {
    const { page, choose, simulate, timeline } = await visit({ permissions: ['clipboard-read', 'clipboard-write'] });
    const table = 'Process\tArrival Time\tBurst Time\r\nP1\t0\t8\r\nP2\t1\t4\r\nP3\t2\t9\r\nP4\t3\t5\r\n';
    write(join(folder, 'jobs.txt'), table);
    await choose('New', 'Job table, to paste into');
    await page.evaluate((text) => navigator.clipboard.writeText(text), table);
    await page.keyboard.press('Control+v');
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
});

describe('keeping and sharing', () => {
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

  test('a link of version 1 opens with its settings', async () => {
    const { simulate } = await visit({ url: address + oldLink });
    expect(await simulate()).toMatch(/^задачи.txt under 2 schedulers[^]*Lower priority numbers[^]*lifo\t/);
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
    await page.evaluate(() => localStorage.clear());
    await type('// less');
    expect(await page.innerText('#notices')).toBe('');
  });
});

describe("other people's code", () => {
  test('reaches no server and no saved work, from disk or from a host', async () => {
    const requests = [];
    const host = createServer((request, response) => {
      response.setHeader('content-type', 'text/html').end(request.url === '/' ? readFileSync(new URL(address)) : '');
    });
    const target = createServer((_request, response) => response.end());
    target.on('connection', () => requests.push('a connection'));
    host.on('request', ({ url }) => url !== '/' && requests.push(url));
    const [home, away] = await Promise.all(
      [host, target].map(async (each) => {
        await new Promise((resolve) => each.listen(0, '127.0.0.1', resolve));
        onTestFinished(() => (each.closeAllConnections(), void each.close()));
        return `http://127.0.0.1:${each.address().port}/`;
      }),
    );

    const text = `
      const ended = (source) => new Promise((resolve, reject) => Object.assign(source, { onopen: resolve, onerror: reject }));
      const ways = {
        fetch: (url) => fetch(url, { mode: 'no-cors' }),
        xhr(url) { const request = new XMLHttpRequest(); request.open('GET', url, false); request.send(); },
        socket: (url) => ended(new WebSocket(url.replace('http', 'ws'))),
        events: (url) => ended(new EventSource(url)),
        script: (url) => importScripts(url),
        module: (url) => eval('imp' + 'ort(url)'),
        font: (url) => new FontFace('a', 'url(' + url + ')').load(),
        cache: async (url) => (await caches.open('a')).add(url),
        worker: (url) => new Worker(url),
        database: () => indexedDB.open('a'),
        storage: () => localStorage.length,
        peer: () => new RTCPeerConnection(),
      };
      const open = [];
      for (const url of ['${away}a', '${home}a']) {
        for (const [name, way] of Object.entries(ways)) try { await way(url); open.push(name); } catch {}
      }
      // The page must not take the worker's word for the timeline's markup.
      const { exec } = RegExp.prototype;
      const markup = '</script><link rel=preconnect href=${away}><script>location = "${away}"</script>';
      RegExp.prototype.exec = function (text) { return String(text).startsWith('<!doctype') ? ['', '', markup] : exec.call(this, text); };
      export default function* ({ print }) { print('open: [' + open + '], origin: ' + origin); }`;
    const link = linkTo({ files: [{ name: 'a.js', kind: 'program', text }], view: 'simulate' });

    for (const url of [address, home]) {
      const { page, simulate, timeline } = await visit({ url: url + link });
      expect(await simulate()).toContain('open: [], origin: null');
      expect(await timeline('#outcomes').locator('#data').textContent()).toContain('\\u003clink rel=preconnect');
      expect(
        await page.evaluate(
          (url) =>
            fetch(url, { mode: 'no-cors' }).then(
              () => 'sent',
              () => 'refused',
            ),
          away,
        ),
      ).toBe('refused');
      // The forged data is no JSON, which the timeline may complain of.
      await page.close();
    }
    expect(requests).toEqual([]);
    expect(problems.splice(0).filter((problem) => !problem.includes('JSON'))).toEqual([]);
    await fetch(away);
    expect(requests).toEqual(['a connection']);
  });

  test('has its names and output shown as text', async () => {
    const name = '<img src=x onerror=alert(1)>';
    const text = `export default function* ({ thread, print }) {
      console.log('${name}');
      yield* thread.create('${name}', function* () { print('</script>${name}'); throw new Error('${name}'); }, { priority: 40 });
    }`;
    const link = linkTo({ files: [{ name: `${name}.js`, kind: 'program', text }], view: 'simulate' });
    const { page, simulate, timeline } = await visit({ url: address + link });
    expect((await simulate()).split(name).length).toBeGreaterThan(6);
    expect(await page.innerText('.mark-message')).toBe(name);
    expect(await timeline('#outcomes').locator('#console').innerText()).toContain(`</script>${name}`);
    expect([await page.locator('img[src=x]').count(), await timeline('#outcomes').locator('img').count()]).toEqual([
      0, 0,
    ]);
  });
});

describe('using it', () => {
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
});
