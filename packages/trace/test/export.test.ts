import { tests } from '@pintos-ts/pintos-tests';
import { expect, test } from 'vitest';
import { toHtml } from '../src/index.js';
import { eventsOf, imported } from './perfetto.js';
import { inversion, job, traced, tracedTest } from './support.js';

test('in Perfetto, slices nest and every arrow points from its sender', () => {
  const names = tests.map(({ name }) => name).filter((name) => name.startsWith('priority'));
  const { arrows } = imported([...names.map(tracedTest), traced(inversion)]);
  expect(new Set(arrows.map(({ name }) => name))).toEqual(new Set(['wake-up', 'donation']));
  expect(arrows.filter(({ isBackward }) => isBackward)).toEqual([]);
});

test("thread n's priority travels down n links, an arrow to each", () => {
  const arrows = imported(tracedTest('priority-donate-chain')).arrows.filter(({ name }) => name === 'donation');
  expect(arrows).toHaveLength(28);
  expect(arrows.slice(1, 3).map(({ from, to }) => `${from} > ${to}`)).toEqual([
    'thread 2 > thread 1',
    'thread 1 > main',
  ]);
});

test('times are in microseconds, and states and findings are named', () => {
  const events = eventsOf(traced(inversion, ['-handout']));
  const { tid } = events.find(({ args }) => args?.name === 'high');
  const slices = events.filter((event) => event.tid === tid && event.ph === 'X' && event.dur > 1);
  expect(slices.map(({ name, ts, dur }) => [name, Math.round(ts), Math.round(dur)])).toEqual([
    ['blocked on lock bus', 40_000, 260_000],
    ['running', 300_000, 20_000],
  ]);
  expect(events.find(({ name }) => name.startsWith('Priority inversion')).ts).toBeCloseTo(80_000, 1);
});

test('each track has a place in the order', () => {
  const events = eventsOf(traced(inversion));
  const tids = events.filter(({ name }) => name === 'thread_name').map(({ tid }) => tid);
  const places = events.filter(({ name }) => name === 'thread_sort_index');
  expect(places.map(({ tid, args }) => [tid, args.sort_index])).toEqual(tids.map((tid, index) => [tid, index + 1]));
});

test("the scheduler's values become counters", () => {
  const names = new Set(eventsOf(tracedTest('mlfqs-nice-2')).flatMap(({ ph, name }) => (ph === 'C' ? name : [])));
  expect([...names]).toEqual(expect.arrayContaining(['load_avg', 'recent_cpu: load 1', 'priority: load 1']));
});

test("users' text adds no markup to the page", () => {
  const tags = (name) => toHtml(traced({ threads: [job(name, 1)] }), { title: name }).match(/</g).length;
  expect(tags('</script><b><!--')).toBe(tags('plain'));
});

test('the page refuses a moment or a theme that is none', () => {
  const trace = traced(inversion);
  for (const at of [-1, NaN, '3']) expect(() => toHtml(trace, { at })).toThrow('at must be a time');
  for (const after of [-1, 0.5]) expect(() => toHtml(trace, { after })).toThrow('after must be a count');
  expect(() => toHtml(trace, { theme: '"><b>' })).toThrow('theme must be');
});
