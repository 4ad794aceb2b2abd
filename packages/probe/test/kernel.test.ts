import { mlfqs } from '@pintos-ts/sched-mlfqs';
import { priority } from '@pintos-ts/sched-priority';
import { describe, expect, it } from 'vitest';
import { solutionFor } from '../../testkit/test/solutions/cases.js';
import { probeKernel } from '../src/index.js';
import { emulatorFor, image } from './player.js';

const probe = (emulator, set = 'priority', runs = 0) => probeKernel(image, emulator, { sets: [set], runs });
const titlesOf = ({ findings }) => findings.map(({ title }) => title);

describe('a part that is not written is said once', () => {
  it.each([
    ['timer_sleep() busy-waits', 'priority', emulatorFor(priority(), { busyWaits: true })],
    ['timer_sleep() busy-waits', 'mlfqs', emulatorFor(mlfqs(), { busyWaits: true })],
    ['Priority donation is not written yet', 'priority', emulatorFor(solutionFor('priority', ['no donation']))],
  ])('%s, under %s', async (title, set, emulator) => {
    expect(titlesOf(await probe(emulator, set, 40))).toEqual([title]);
  });
});

it('reports each of several bugs, shrunk, and the everyday ones first', async () => {
  const quirks = [
    'the remaining waiters are forgotten',
    'no giving way after a sleep',
    'condition waiters are first come',
  ];
  const { findings } = await probe(emulatorFor(solutionFor('priority', quirks)), 'priority', 60);
  expect(findings.map(({ rule }) => rule)).toEqual([4, 5, 7]);
  for (const { story } of findings) expect(story.length).toBeLessThan(16);
});

it('drops a fault that does not show alone in a fresh boot', async () => {
  const [right, wrong] = [[], ['set-priority does not give way']].map((quirks) =>
    emulatorFor(solutionFor('priority', quirks)),
  );
  let boots = 0;
  const { findings, sets } = await probe((request) => (++boots <= 2 ? wrong : right)(request));
  expect(findings).toEqual([]);
  expect(sets[0].inconclusive).toBeGreaterThan(0);
});

it.each([
  ['hang', 'silence', ''],
  ['panic', 'match', 'Unexpected interrupt 0x0e (#PF Page-Fault Exception)\n'],
  ['panic', 'exit', ''],
])('reports a %s when the boot ends in %s', async (rule, ending, lastWords) => {
  const { findings } = await probe(async (request) => {
    const { text } = await emulatorFor(priority())(request);
    const [upToTry] = /^[^]*? thread:30 try:0 release:0 #.*\n.*\n/.exec(text) ?? [];
    return upToTry ? { text: upToTry + lastWords, ending } : { text, ending: 'match' };
  });
  expect(findings.map((finding) => finding.rule)).toEqual([rule]);
});

it.each([
  ['without the probe', new Uint8Array(4096)],
  ['an older probe', image.with('pintos-ts probe '.length, '0'.charCodeAt(0))],
])('refuses a kernel built with %s', async (message, kernel) => {
  await expect(probeKernel(kernel, emulatorFor(priority()))).rejects.toThrow(message);
});
