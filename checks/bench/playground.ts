import { execFileSync, spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, statSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { launchChromium } from '../chromium.mjs';
import { duration, size, type Benchmark } from './measure.js';

const COMMAND = join(import.meta.dirname, '../../packages/cli/dist/pintos-ts.cjs');
const ROUNDS = 7;

/** Runs in the page. Presses a button, and returns the nanoseconds until the frame that shows its answer. */
async function waitAfter(id: string): Promise<number> {
  // A student takes longer than this to edit, and the next worker starts meanwhile.
  await new Promise((resolve) => setTimeout(resolve, 1000));
  const start = performance.now();
  document.getElementById(id)?.click();
  do await new Promise(requestAnimationFrame);
  while (document.querySelector('[aria-busy=true]'));
  return (performance.now() - start) * 1e6;
}

/** With the course guide's answers, which are plainer and slower than the bundled schedulers. */
export const playground: Benchmark = async () => {
  const work = 'The playground: from Run to 27 verdicts';
  if (spawnSync('chromium', ['--version']).error) return [{ work, result: 'no chromium' }];
  const folder = mkdtempSync(join(tmpdir(), 'pintos-ts-'));
  const browser = await launchChromium();
  try {
    const file = join(folder, 'playground.html');
    execFileSync(process.execPath, [COMMAND, 'playground', file]);
    const tab = await browser.newPage({ viewport: { width: 1400, height: 900 } });
    await tab.goto(pathToFileURL(file).href);
    const opened = await (
      await tab.waitForFunction("document.body.matches('.ready') && performance.now()")
    ).jsonValue();
    while (await tab.isEnabled('text=Next step')) await tab.click('text=Next step');
    await tab.click('text=Show the answer');
    await tab.click('text=Put the answer');

    async function median(id: string, expected: string): Promise<number> {
      const waits: number[] = [];
      for (let round = 0; round <= ROUNDS; round++) waits.push(await tab.evaluate(waitAfter, id));
      // A run that ended early would look fast.
      const shown = await tab.innerText('#verdicts');
      if (!shown.startsWith(expected)) throw new Error(shown);
      return waits.slice(1).sort((a, b) => a - b)[ROUNDS >> 1] as number;
    }
    const checked = await median('check', '27 of 27');
    return [
      { work, result: duration(checked) },
      { work: '  judging both schedulers by the rules', result: duration(await median('judge', 'No broken rule')) },
      { work: '  opening the page', result: duration(Number(opened) * 1e6) },
      { work: '  its size', result: size(statSync(file).size) },
    ];
  } finally {
    await browser.close();
    rmSync(folder, { recursive: true });
  }
};
