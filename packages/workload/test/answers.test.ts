import { expect, test } from 'vitest';
import { recorded, run } from './support.js';

test.each(recorded)('$id matches its recorded answer', ({ workload, flags, expected }) => {
  expect(run(workload, flags)).toMatchObject(expected);
});

/** Jobs A, B, ... from "arrival,burst arrival,burst". */
const jobs = (text) => ({
  threads: text.split(' ').map((job, i) => {
    const [arrival, burst] = job.split(',').map(Number);
    return { name: 'ABCD'[i], arrival, steps: [{ run: burst }] };
  }),
});

test.each([
  ['0,8 1,4 2,9 3,5', 'srtf', 'waiting', 6.5],
  ['0,24 0,3 0,3', 'rr', 'waiting', 17 / 3],
  ['0,8 0.4,4 1,1', 'fifo', 'turnaround', 316 / 30],
  ['0,8 0.4,4 1,1', 'sjf', 'turnaround', 286 / 30],
  ['0,0.1 1,0.2 2,0.3', 'fcfs', 'turnaround', 0.2],
  ['5,2 0,3', 'fifo', 'utilization', 5 / 7],
  ['5,2 0,3', 'fifo', 'switches', 1],
  ['0,9', 'rr', 'switches', 0],
  ['0,0', 'rr', 'utilization', 0],
])('%s under %s has %s %d', (text, scheduler, key, value) => {
  expect(run(jobs(text), [`-sched=${scheduler}`]).summary[key]).toBe(value);
});

test.each([
  ['5,2 0,3', '-sched=fifo', 'B 0-3, A 5-7'],
  ['0,4 2,2', '-sched=rr -quantum=2', 'A 0-2, B 2-4, A 4-6'],
  ['0.5,3 0.5,3', '-sched=rr -quantum=2', 'A 0.5-2.5, B 2.5-4.5, A 4.5-5.5, B 5.5-6.5'],
  ['0.5,3 2.5,1', '-sched=rr -quantum=2', 'A 0.5-2.5, B 2.5-3.5, A 3.5-4.5'],
  ['0,0.1 0,0.2', '-sched=fifo', 'A 0-0.1, B 0.1-0.3'],
  ['0,0.4 0.1,0.3', '-sched=srtf', 'A 0-0.4, B 0.4-0.7'],
  ['0,4 0.5,1', '-sched=srtf', 'A 0-0.5, B 0.5-1.5, A 1.5-5'],
  ['0,1 900000000.1,0.2', '-sched=fifo', 'A 0-1, B 900000000.1-900000000.3'],
])('%s under %s runs %s', (text, flags, expected) => {
  const { timeline } = run(jobs(text), flags.split(' '));
  expect(timeline.map(({ thread, start, end }) => `${thread} ${start}-${end}`).join(', ')).toBe(expected);
});

test('sjf is told the demand with loops multiplied out, unless a burst is given', () => {
  const threads = [
    { name: 'looped', steps: [{ repeat: 3, steps: [{ run: 1 }, { spin: 1 }] }] },
    { name: 'plain', steps: [{ run: 5 }] },
    { name: 'liar', params: { burst: 1 }, steps: [{ run: 9 }] },
  ];
  expect(run({ threads }, ['-sched=sjf']).timeline.map(({ thread }) => thread)).toEqual(['liar', 'plain', 'looped']);
});

test('an unfinished thread has nulls, which the means leave out', () => {
  const threads = [
    { name: 'stuck', steps: [{ run: 1 }, { down: 's' }] },
    { name: 'job', count: 2, steps: [{ run: 2 }] },
  ];
  const result = run({ semaphores: { s: 0 }, threads });
  expect(result.outcome).toBe('deadlock');
  expect(result.threads[0]).toMatchObject({ finish: null, turnaround: null, cpu: 1, blocked: 4 });
  expect(result.threads.map(({ name }) => name)).toEqual(['stuck', 'job-1', 'job-2']);
  expect(result.summary).toMatchObject({ turnaround: 4, worst: { turnaround: 5 } });
});

test('past maxEntries the result says what it lacks, and the metrics stay whole', () => {
  const data = { threads: [{ name: 't', steps: [{ repeat: 5, steps: [{ run: 1 }, { log: 'x' }, { sleep: 1 }] }] }] };
  expect(run(data, [], { maxEntries: 2 })).toMatchObject({
    omitted: { log: 3, timeline: 3 },
    threads: run(data).threads,
  });
});

test('a workload that misuses a lock panics, and blames no source line', () => {
  expect(run({ threads: [{ name: 't', steps: [{ release: 'l' }] }] }).report).toMatch(
    /does not hold lock "l"; it is free$/,
  );
});
