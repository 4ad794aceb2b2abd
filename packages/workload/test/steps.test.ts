import { expect, test } from 'vitest';
import { run, stretches } from './support.js';

const create = (name, steps = [{ run: 1 }], rest = {}) => ({ create: { name, steps, ...rest } });

test('a created thread has a creator, may preempt, and follows the threads of the file', () => {
  const seen = [];
  const onBoot = (kernel) =>
    kernel.on('create', ({ thread, creator }) => seen.push([thread.name, creator?.name, thread.nice, thread.params]));
  const child = create('child', [{ run: 2 }], { priority: 40, nice: 3, params: { tickets: 5 } });
  const threads = [
    { name: 'parent', steps: [{ run: 1.5 }, child, { run: 1 }] },
    { name: 'late', arrival: 9, steps: [] },
  ];
  const result = run({ threads }, [], { onBoot });
  expect(stretches(result)).toBe('parent 0-1.5, child 1.5-3.5, parent 3.5-4.5');
  expect(result.threads.map(({ name }) => name)).toEqual(['parent', 'late', 'child']);
  expect(result.threads[2]).toMatchObject({ arrival: 1.5, turnaround: 2, response: 0 });
  expect(seen.slice(0, 2)).toEqual([
    ['parent', undefined, 0, { burst: 2.5 }],
    ['child', 'parent', 3, { burst: 2, tickets: 5 }],
  ]);
});

test('a name that is created more than once is numbered in order of creation', () => {
  const threads = [
    { name: 'a', count: 2, steps: [{ repeat: 2, steps: [create('kid')] }] },
    { name: 'b', steps: [create('kid', [create('only')]), { repeat: 0, steps: [create('only')] }] },
  ];
  const names = run({ threads }).threads.map(({ name }) => name);
  expect(names.join(' ')).toBe('a-1 a-2 b kid-1 kid-2 kid-3 kid-4 kid-5 only');
});

test.each([
  [1.5, 'a 0-1.5, b 1.5-2.5, a 2.5-4'],
  [0, 'b 0-1, a 1-4'],
  [50, 'a 0-3, b 3-4'],
])('an interrupt after %d ticks makes the running thread yield', (interrupt, expected) => {
  const threads = [
    { name: 'a', steps: [{ interrupt }, { run: 3 }] },
    { name: 'b', steps: [{ run: 1 }] },
  ];
  const result = run({ threads }, ['-sched=fifo']);
  expect([stretches(result), result.summary.end]).toEqual([expected, 4]);
});

test('an interrupt that ups a semaphore wakes its waiter, even on an idle machine', () => {
  const threads = [{ name: 'a', steps: [{ interrupt: 2.25, up: 'done' }, { down: 'done' }, { run: 1 }] }];
  expect(stretches(run({ semaphores: { done: 0 }, threads }))).toBe('a 2.25-3.25');
});
