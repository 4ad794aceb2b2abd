import { record, toHtml } from '@pintos-ts/trace';
import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { launchChromium } from '../chromium.mjs';
import { build, duration, finish, type Benchmark } from './measure.js';
import { computing } from './programs.js';

/** Runs in the page. Pans at every zoom, and returns the frames a second at the slowest. */
async function slowestPanning(): Promise<number> {
  const press = (key: string): Promise<number> => {
    document.dispatchEvent(new KeyboardEvent('keydown', { key }));
    return new Promise(requestAnimationFrame);
  };
  let slowest = Infinity;
  for (let zoom = 1; zoom <= 12; zoom++) {
    const start = await press('+');
    let end = start;
    for (let frame = 0; frame < 30; frame++) end = await press(frame % 2 ? 'a' : 'd');
    slowest = Math.min(slowest, 30_000 / (end - start));
  }
  return slowest;
}

export const page: Benchmark = async () => {
  const work = 'Opening a page of 100,000 switches';
  if (spawnSync('chromium', ['--version']).error) return [{ work, result: 'no chromium' }];
  const kernel = build.boot(['-mlfqs']);
  const trace = record(kernel);
  finish(computing(400_000), kernel);
  const folder = mkdtempSync(join(tmpdir(), 'pintos-ts-'));
  const browser = await launchChromium();
  try {
    const file = join(folder, 'trace.html');
    writeFileSync(file, toHtml(trace));
    const tab = await browser.newPage({ viewport: { width: 1400, height: 900 } });
    await tab.goto(pathToFileURL(file).href);
    const opened = await tab.evaluate(() => new Promise(requestAnimationFrame).then(() => performance.now() * 1e6));
    const frames = await tab.evaluate(slowestPanning);
    return [
      { work, result: duration(opened) },
      { work: '  panning, at its slowest zoom', result: `${Math.round(frames)} frames/s` },
    ];
  } finally {
    await browser.close();
    rmSync(folder, { recursive: true });
  }
};
