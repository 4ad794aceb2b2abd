import { defineKernel } from '@pintos-ts/kernel-core';
import { priority } from '@pintos-ts/sched-priority';
import { record, toHtml } from '@pintos-ts/trace';
import { buildSync } from 'esbuild';
import { join } from 'node:path';
import { afterAll, afterEach, expect, test } from 'vitest';
import { launchChromium } from './chromium.mjs';
import { newFolder, root, shell, write } from './support.js';

// It needs Chromium, so `npm test` leaves it out.

const browser = await launchChromium();
afterAll(() => browser.close());

const problems = [];
afterEach(() => expect(problems.splice(0)).toEqual([]));

const folder = newFolder();
const inversion = join(root, 'examples/programs/src/inversion.ts');

async function visit(url, options = {}) {
  const page = await browser.newPage({ viewport: { width: 1400, height: 900 }, ...options });
  page.on('pageerror', (error) => problems.push(error.message));
  page.on('console', (message) => message.type() === 'error' && problems.push(message.text()));
  page.on('request', (request) => request.url() !== url && problems.push(request.url()));
  await page.goto(url);
  return page;
}

let pages = 0;
async function open(command, options) {
  const path = join(folder, `${++pages}.html`);
  shell(`node '${join(root, 'packages/cli/dist/pintos-ts.cjs')}' ${command} --trace '${path}'`, folder);
  const page = await visit(`file://${path}`, options);
  const frame = () => page.evaluate(() => new Promise((done) => requestAnimationFrame(() => setTimeout(done))));
  return {
    page,
    text: (selector) => frame().then(() => page.innerText(selector)),
    picture: () => frame().then(() => page.$eval('canvas', (canvas) => canvas.toDataURL())),
    async press(...keys) {
      for (const key of keys) await page.keyboard.press(key);
    },
  };
}

test('the keys follow a donation link by link, forward and back', async () => {
  const { page, text, press } = await open('run priority-donate-chain');
  expect(await text('#range')).toMatch(/^events/);
  await press(...Array(5).fill('Shift+ArrowRight'), 'ArrowRight', 'ArrowRight');
  expect(await text('#story')).toContain('thread 3 blocks on lock 2, held by thread 2.');
  for (const link of [
    '3 donates priority 9 to thread 2',
    '2 donates priority 9 to thread 1',
    '1 donates priority 9 to main',
  ]) {
    await press('ArrowRight');
    expect(await text('#story')).toContain(link);
  }
  await page.click('#next');
  expect(await text('#story')).toMatch(/lock 0, by thread 1\n.*lock 1, by thread 2\n.*lock 2, by thread 3/);
  await press('ArrowLeft', 'ArrowLeft');
  expect(await text('#story')).toContain('2 donates priority 9 to thread 1');
  await press('End');
  expect(await text('#console [aria-current]')).toBe('Powering off...');
  await page.click('text=thread 4 got lock');
  expect(await text('#story b')).toBe('thread 4');
});

test('zoom, pan and the axis work by key, button and pointer', async () => {
  const { page, text, press, picture } = await open('run mlfqs-nice-10');
  const whole = await picture();
  await press('+', '+', 'd');
  expect(await text('#range')).toBe('ticks 250 to 1250');
  expect(await picture()).not.toBe(whole);
  await page.click('#fit');
  expect(await picture()).toBe(whole);

  await page.mouse.move(600, 200);
  await page.keyboard.down('Control');
  await page.mouse.wheel(0, -300);
  await page.keyboard.up('Control');
  const range = async () => (await text('#range')).match(/[\d.]+/g).map(Number);
  await expect.poll(async () => (await range())[0]).toBeGreaterThan(0);
  const [left, right] = await range();
  expect(right - left).toBeCloseTo(1000, 0);
  await page.mouse.down();
  await page.mouse.move(400, 200);
  await page.mouse.up();
  expect((await range())[0]).toBeGreaterThan(left + 200);

  await press('e');
  expect(await text('#range')).toBe('events 0 to 250');
  expect(await text('#metrics')).toMatch(/load 0\t0\t.*\t672\t.*22\.4%[^]*load 9\t9\t.*\t8\t.*0\.3%/);
});

test('a click says why a thread ran, who was ready and who was blocked', async () => {
  const { page, text } = await open(`run '${inversion}' -handout`);
  expect(await text('#findings')).toContain('high (30) was behind medium (20) for 20 ticks');
  await page.mouse.click(550, 200);
  expect(await text('#story')).toMatch(/^Tick 1\d[^]*medium, priority 20[^]*low used up its slice[^]*highest priority/);
  expect(await text('#queues')).toMatch(/Ready: 1[^]*low\t10[^]*high\t30\ton lock bus, held by low/);
  expect(await (await open(`run '${inversion}'`)).text('#findings')).toContain('No priority inversion.');
});

test('compared schedulers are stacked, and a key moves among them', async () => {
  const { text, press } = await open(`compare '${root}/examples/workloads/convoy.csv' fifo srtf`);
  await press('Shift+ArrowRight');
  expect(await text('#story')).toMatch(/^fifo: tick 24[^]*short1/);
  await press('s');
  expect([await text('#story h2'), await text('#story b')]).toEqual([expect.stringMatching(/^srtf: tick 24/), 'long']);
});

test("the theme follows the system's, and a key changes it", async () => {
  const { page, press, picture } = await open('run alarm-single', { colorScheme: 'dark' });
  const corner = () =>
    picture().then(() => page.$eval('canvas', (c) => c.getContext('2d').getImageData(1, 60, 1, 1).data[0]));
  expect(await corner()).toBeLessThan(50);
  await press('t');
  expect(await corner()).toBe(255);
});

test('in a sandboxed frame, the page opens at the moment and in the theme that it was given', async () => {
  const kernel = defineKernel({ schedulers: [priority()] }).boot();
  const trace = record(kernel);
  kernel.run(function* ({ thread, cpu }) {
    yield* thread.create('twin', () => cpu.compute(4000));
    yield* cpu.compute(4000);
  });
  const page = await visit('about:blank', { colorScheme: 'light' });
  await page.setContent('<iframe sandbox="allow-scripts" width="1000" height="700"></iframe>');
  await page.$eval('iframe', (frame, html) => (frame.srcdoc = html), toHtml(trace, { at: 5005.5, theme: 'dark' }));
  const frame = page.frameLocator('iframe');
  expect(await frame.locator('#story').innerText()).toMatch(/^Tick 5005.5[^]*twin, priority 31/);
  await expect.poll(() => frame.locator('#range').innerText()).toBe('ticks 4504 to 5507');
  expect(await frame.locator('html').getAttribute('data-theme')).toBe('dark');
});

test('the page opens in the middle of an instant, at a length that the trace once had', async () => {
  const kernel = defineKernel({ schedulers: [priority()] }).boot();
  const trace = record(kernel);
  let after;
  kernel.run(function* ({ thread, cpu }) {
    yield* cpu.compute(1);
    for (const name of ['a', 'b', 'c']) {
      yield* thread.create(name, function* () {}, { priority: 40 });
      if (name === 'b') after = trace.length;
    }
    for (let tick = 0; tick < 20; tick++) yield* thread.create('d', () => cpu.compute(1), { priority: 40 });
  });
  const page = await visit('about:blank');
  await page.setContent(toHtml(trace, { after }));
  expect(await page.innerText('#story')).toMatch(/^Tick 1,.*\s+The CPU goes from b to main/);
  await expect.poll(() => page.innerText('#range')).toMatch(/^events/);
});

/** Opens the page of threads that are each `{ name, body(api), ...options }`. */
async function openRun(bootOptions, threads) {
  const kernel = defineKernel({ schedulers: [priority()] }).boot([], bootOptions);
  const trace = record(kernel);
  kernel.run({ arrivals: (api) => threads.map((thread) => ({ ...thread, body: () => thread.body(api) })) });
  const page = await visit('about:blank');
  await page.setContent(toHtml(trace));
  return page;
}

test('each CPU tells its own story, by click, button and key', async () => {
  const job = (name, ticks, more) => ({ name, body: ({ cpu }) => cpu.compute(ticks), ...more });
  const threads = [job('a', 4, { priority: 20 }), job('b', 8, { priority: 10 }), job('c', 6, { priority: 30, at: 2 })];
  const page = await openRun({ cpus: 2, migrationCost: 1 }, threads);
  expect(await page.innerText('#legend')).toMatch(/migration\s+overhead\s+ticks|migration\s+overhead\s*$/);
  await page.mouse.click(600, 90);
  expect(await page.innerText('#story')).toMatch(/On CPU 0\s+b, [^]*migrates from CPU 1 and spends 1 tick on overhead/);
  await page.mouse.click(600, 116);
  expect(await page.innerText('#story')).toMatch(/On CPU 1\s+c, [^]*b was outranked by c[^]*highest priority/);
  await page.keyboard.press('c');
  expect(await page.innerText('#story b')).toBe('b');
  await page.click('text=1: c');
  expect(await page.innerText('#story b')).toBe('c');
  expect(await page.innerText('#metrics')).toMatch(/migrations\na\t.*\t0\nb\t.*\t1\n/);
});

test('the page opens at the first missed deadline', async () => {
  function* body({ thread, timer, cpu }) {
    for (const [index, ticks] of [2, 6, 1].entries()) {
      thread.setParams({ release: 5 * index, due: 5 * index + 5 });
      yield* timer.sleepUntil(5 * index);
      yield* cpu.compute(ticks);
    }
  }
  const page = await openRun({}, [{ name: 'video', body }]);
  expect(await page.innerText('#story')).toMatch(/^Tick 11[^]*video was due at tick 10, and finished 1 tick late/);
  expect(await page.innerText('#metrics')).toMatch(/missed\nvideo\t.*\t1/);
  expect(await page.innerText('#legend')).toContain('deadline');
});

test('a name stays text, and a deadlock and a full trace are told', async () => {
  const name = '</script><b>';
  const steps = [{ log: name }, { run: 1 }, { down: 's' }];
  write(join(folder, 'odd.json'), JSON.stringify({ semaphores: { s: 0 }, threads: [{ name, steps }] }));
  const { text } = await open('simulate odd.json');
  for (const part of ['#metrics', '#console', '#queues', '#findings']) expect(await text(part)).toContain(name);
  expect(await text('#findings')).toContain('DEADLOCK');
  expect(await (await open('simulate odd.json --max-events 1')).text('#findings')).toContain('The trace was full');
});

test('a crowd scrolls, and its tables turn pages', async () => {
  write(join(folder, 'crowd.yaml'), 'threads: [{ name: t, count: 500, steps: [{ log: hi }, { run: 9 }] }]');
  const { page, text, picture } = await open('simulate crowd.yaml -mlfqs');
  const top = await picture();
  await page.$eval('#scroller', (scroller) => scroller.scrollTo(0, 1e6));
  await expect.poll(picture).not.toBe(top);
  await page.click('#metrics >> text=Later');
  expect(await text('#metrics')).toMatch(/t-201\t[^]*201 to 400 of 500/);
});

test('the libraries need nothing from Node: the 27 tests pass in the browser', async () => {
  const contents = `
    import { defineKernel } from '@pintos-ts/kernel-core';
    import { runTests } from '@pintos-ts/pintos-tests';
    import { classic } from '@pintos-ts/sched-classic';
    import { mlfqs } from '@pintos-ts/sched-mlfqs';
    import { priority } from '@pintos-ts/sched-priority';
    import { verify } from '@pintos-ts/testkit';
    import { chart, record } from '@pintos-ts/trace';
    import { readWorkload } from '@pintos-ts/workload';
    const build = defineKernel({ schedulers: [priority(), mlfqs()] });
    let trace;
    readWorkload('name,burst\\njob,3').run(build, { onBoot: (kernel) => (trace = record(kernel)) });
    globalThis.results = [runTests(build).filter((r) => r.passed).length, chart(trace), verify(classic()[0], { runs: 5 }).report];`;
  const { outputFiles } = buildSync({
    stdin: { contents, resolveDir: import.meta.dirname },
    bundle: true,
    write: false,
  });
  const page = await visit('about:blank');
  await page.addScriptTag({ content: outputFiles[0].text });
  expect(await page.evaluate('results')).toEqual([27, expect.stringMatching(/^job +100% █+$/m), '']);
});
