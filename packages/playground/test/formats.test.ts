import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { dataOf, withData } from '../src/jobs/timeline-data.js';
import { fromFragment, toFragment, withoutPunctuation } from '../src/work/link.js';
import { Slot } from '../src/work/slot.js';
import { newWork, readWork } from '../src/work/work.js';
import { greeting } from '../src/worker/greeting.js';
import { filesOf, job } from './support.js';

// The fixtures are what version 1 wrote. They must never change, and must open in every release.
const fixture = (name) => readFileSync(new URL(`fixtures/${name}`, import.meta.url), 'utf8').trim();
const [saved, link] = [fixture('work-v1.json'), fixture('link-v1.txt')];
const work = JSON.parse(saved);
const linkTo = (data) =>
  `#v1.${gzipSync(typeof data === 'string' ? data : JSON.stringify(data)).toString('base64url')}`;

function storeOf(entries) {
  const map = new Map(Object.entries(entries));
  return () => ({ getItem: (key) => map.get(key) ?? null, setItem: (key, text) => map.set(key, text), map });
}

describe('version 1', () => {
  test('opens whole, from where it was saved and from a link', async () => {
    expect(new Slot(storeOf({ 'pintos-ts.playground': saved })).load()).toMatchObject(work);
    expect(await fromFragment(link)).toMatchObject(work);
  });

  test("finds the changes that were made to a link's work", () => {
    expect(new Slot(storeOf({ 'pintos-ts.playground.link.3h0crkaelpoyl': saved }), link).load()).toMatchObject(work);
  });

  test('runs as it did', async () => {
    const { files, simulation } = readWork(saved);
    const { answer } = await job('simulate', files, simulation);
    const finishes = answer.outcomes.map(({ scheduler, threads }) => [
      scheduler,
      ...threads.map(({ finish }) => finish),
    ]);
    expect(finishes).toEqual([
      ['rr', 9, 8, 5],
      ['lifo', 5, 9, 6],
    ]);
  });
});

describe('a link', () => {
  test('holds any text', async () => {
    const odd = newWork(filesOf({ '<b> "x".ts': '\0\r\n</script>😀\ud800' }));
    const fragment = await toFragment(odd);
    expect(fragment).toMatch(/^#v1\.[\w-]+$/);
    expect(await fromFragment(fragment)).toEqual(odd);
  });

  test.each(['.', ').', ',', '!', '%3E', '%E3%80%82'])('is found in front of %s', (mark) => {
    expect(withoutPunctuation(link + mark)).toBe(link);
  });

  test('that is cut short or has a letter changed is refused', async () => {
    // The first characters hold gzip's header, and the last a few spare bits.
    for (let at = 20; at < link.length - 2; at += 7) {
      await expect(fromFragment(link.slice(0, at))).rejects.toThrow('is damaged');
      const changed = link.slice(0, at) + (link[at] === 'g' ? 'A' : 'g') + link.slice(at + 1);
      await expect(fromFragment(changed)).rejects.toThrow('is damaged');
    }
  });

  const [file] = work.files;
  test.each([
    ['is damaged: it does not begin', '#top'],
    ['is damaged: a part', '#v1.%%%'],
    ['is damaged: it does not hold JSON', linkTo('{')],
    ['is damaged: its content is wrong', linkTo('null')],
    ['is damaged: files.0.text is wrong', linkTo({ version: 1, files: [{ ...file, text: 3 }] })],
    ['is damaged: it has no files', linkTo({ version: 1, files: [] })],
    ['is damaged: two files have one name', linkTo({ version: 1, files: [file, file] })],
    ['is damaged: a file has a bad name', linkTo({ version: 1, files: [{ ...file, name: '../a\n' }] })],
    ['a later release, in format 2', '#v2.anything'],
    ['a later release, in format 3', linkTo({ version: 3 })],
    ['is too large: it has more than 200,000 characters', `#v1.${'A'.repeat(200_000)}`],
    ['is too large: it unpacks', linkTo(' '.repeat(20_000_000))],
  ])('%s', (words, fragment) => expect(fromFragment(fragment)).rejects.toThrow(words));

  test('is not made if it would not open', async () => {
    const noise = createHash('shake256', { outputLength: 200_000 }).digest('hex');
    for (const text of [noise, ' '.repeat(2_000_000)]) {
      await expect(toFragment(newWork(filesOf({ 'a.txt': text })))).rejects.toThrow('too large for a link');
    }
  });
});

describe('saved work', () => {
  test.each([
    ['{"version":2}', 'a later release'],
    ['{"vers', 'is damaged'],
  ])('that cannot be read is left as it is: %s', (text, reason) => {
    const store = storeOf({ 'pintos-ts.playground': text });
    const slot = new Slot(store);
    expect([slot.load(), slot.unreadable]).toEqual([undefined, { text, reason: expect.stringContaining(reason) }]);
    slot.save(work);
    expect(store().map.get('pintos-ts.playground')).toBe(text);
    expect(new Slot(store).load()).toMatchObject(work);
  });

  test('is said not to be saved where storage is off', () => {
    const slot = new Slot(() => {
      throw new Error('denied');
    });
    expect([slot.load(), slot.save(work)]).toEqual([undefined, false]);
  });
});

test("what a worker sends as a timeline can change only the page's data", () => {
  const { light } = greeting().frames;
  const forged = withData(light, '$`</script><link rel="preconnect">');
  expect(dataOf(forged)).toBe('$`\\u003c/script>\\u003clink rel="preconnect">');
  expect(withData(forged, dataOf(light))).toBe(light);
});
