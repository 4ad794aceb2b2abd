import { expect, test } from 'vitest';
import { run } from './support.js';

const JOBS = [
  { priority: 1, bursts: [5] },
  { priority: 1, at: 1, bursts: [3] },
  { priority: 9, at: 1.5, bursts: [1] },
];

test.each([
  ['-sched=priority-np', 'A0 C5 B6'],
  ['-sched=priority-p', 'A0 C1.5 A2.5 B6'],
  ['-sched=priority-rr -quantum=2', 'A0 C1.5 B2.5 A4.5 B6.5 A7.5'],
])('%s', (flags, story) => {
  expect(run(flags, JOBS).story).toBe(story);
});

test('an earlier equal that is back from I/O goes first in the queue, but does not preempt', () => {
  expect(run('-sched=priority-p', [{ bursts: [1, 1, 1] }, { bursts: [4] }, { bursts: [1] }]).story).toBe('A0 B1 A5 C6');
});

test.each(['np', 'p', 'rr'])('priority-%s goes by priorityRank where there is one', (kind) => {
  const jobs = [999_998, 1_000_000, 999_999].map((priorityRank) => ({ params: { priorityRank }, bursts: [1] }));
  expect(run(`-sched=priority-${kind}`, jobs).story).toBe('B0 C1 A2');
  expect(() => run(`-sched=priority-${kind}`, [{ params: { priorityRank: 'top' }, bursts: [1] }])).toThrow(
    'the priorityRank of "A" must be an integer',
  );
});

test('on two CPUs, the later of two equals gives way', () => {
  expect(run('-sched=priority-p', JOBS, { cpus: 2 }).finishes).toEqual([5, 5, 2.5]);
});

test('the reason tells a tie from a win', () => {
  expect(
    run('-sched=priority-p', JOBS)
      .turns.map(({ why }) => why)
      .slice(1, 3),
  ).toEqual(['highest priority', 'first to arrive at the highest priority']);
});
