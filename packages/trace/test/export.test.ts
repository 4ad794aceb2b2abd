import { expect, test } from 'vitest';
import { toHtml, toPerfetto } from '../src/index.js';
import { inversion, job, traced, tracedTest } from './support.js';

const eventsOf = (traces) => JSON.parse(toPerfetto(traces)).traceEvents;
const nanoseconds = (microseconds) => Math.round(microseconds * 1000);

test('slices on a track follow one another, and each arrow starts and ends inside an earlier slice', () => {
  const events = eventsOf([tracedTest('priority-donate-chain'), tracedTest('priority-condvar'), traced(inversion)]);
  const tracks = new Map();
  const arrows = new Map();
  for (const { ph, pid, tid, ts, dur, id, bp } of events) {
    const track = tracks.get(`${pid} ${tid}`) ?? [];
    if (ph === 'X') {
      expect(nanoseconds(ts)).toBeGreaterThanOrEqual(track.at(-1)?.end ?? 0);
      tracks.set(`${pid} ${tid}`, [...track, { start: nanoseconds(ts), end: nanoseconds(ts + dur) }]);
    } else if (ph === 's' || ph === 'f') {
      expect(track.some(({ start, end }) => start <= nanoseconds(ts) && nanoseconds(ts) < end)).toBe(true);
      arrows.set(id, `${arrows.get(id) ?? ''}${ph}${bp ?? ''}`);
    }
  }
  expect(new Set(arrows.values())).toEqual(new Set(['sfe']));
  // Thread n's priority travels down n links.
  expect(events.filter(({ pid, ph, name }) => pid === 1 && ph === 's' && name === 'donation')).toHaveLength(28);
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
  expect(() => toHtml(trace, { theme: '"><b>' })).toThrow('theme must be');
});
