import { expect, test } from 'vitest';
import { dice, run, times } from './support.js';

test.each([
  ['sjf', 'A0 B5 A9 C11'],
  ['srtf', 'A0 B5 A6 B8 C11'],
  ['hrrn', 'A0 B5 A9 C11'],
])('%s goes by the burst at hand', (name, story) => {
  const jobs = [{ bursts: [5, 1, 2] }, { at: 4, bursts: [4] }, { at: 5, bursts: [4.5] }];
  expect(run(`-sched=${name}`, jobs).story).toBe(story);
});

test('srtf does not count earlier bursts as progress on this one', () => {
  expect(run('-sched=srtf', [{ bursts: [5, 1, 4] }, { at: 5, bursts: [3] }]).story).toBe('A0 B5 A8');
});

test('hrrn lets a long job that has waited pass a short one', () => {
  const jobs = [3, 6, 4, 5, 2].map((burst, i) => ({ at: 2 * i, bursts: [burst] }));
  const { story, turns } = run('-sched=hrrn', jobs);
  expect(story).toBe('A0 B3 C9 E13 D15');
  expect(turns[2].why).toBe('highest response ratio, 2.25');
});

/** Compares every ready job at every pick, in whole numbers. Returns the finish times. */
function hrrnModel(jobs) {
  const left = jobs.map(({ at, bursts: [burst] }, i) => ({ at, burst, i })).sort((a, b) => a.at - b.at);
  const finishes = [];
  for (let now = 0; left.length > 0;) {
    now = Math.max(now, left[0].at);
    const isAhead = (a, b) => b.burst > 0 && (a.burst === 0 || (now - a.at) * b.burst > (now - b.at) * a.burst);
    const best = left.filter(({ at }) => at <= now).reduce((best, job) => (isAhead(job, best) ? job : best));
    left.splice(left.indexOf(best), 1);
    finishes[best.i] = now += best.burst;
  }
  return finishes;
}

test.each([1, 10])('hrrn agrees with a search of all ready jobs, ties included, in units of 1/%d tick', (scale) => {
  const roll = dice(scale);
  for (let round = 0; round < 100; round++) {
    const jobs = times(roll(1, 60), () => ({ at: roll(0, 60), bursts: [roll(0, 12)] }));
    const scaled = jobs.map(({ at, bursts }) => ({ at: at / scale, bursts: [bursts[0] / scale] }));
    expect(run('-sched=hrrn', scaled).finishes).toEqual(hrrnModel(jobs).map((time) => time / scale));
  }
});

test('under hrrn, jobs keep to their affinity, and go back to their own idle CPU', () => {
  const pinned = times(3, () => ({ affinity: [1], bursts: [2] }));
  expect(run('-sched=hrrn', [...pinned, { bursts: [1] }], { cpus: 2 }).finishes).toEqual([2, 4, 6, 1]);
  const { turns } = run('-sched=hrrn', [{ bursts: [1, 2, 1] }, { at: 3, bursts: [1] }], { cpus: 2 });
  expect(turns.map(({ name, cpu }) => name + cpu)).toEqual(['A0', 'A0', 'B1']);
});
