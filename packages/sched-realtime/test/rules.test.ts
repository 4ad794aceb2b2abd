import { expect, test } from 'vitest';
import { build, responses } from './support.js';

/** Runs threads given as [name, options, body], and tells who was dispatched when, and why. */
function run(name, threads, options = {}) {
  const kernel = build.boot([`-sched=${name}`], options);
  const turns = [];
  kernel.on('switch', ({ time, to }) => to.isIdle || turns.push([to.name + time, kernel.explanation.reason(to)]));
  const { message } = kernel.run({
    arrivals(api) {
      const lock = api.sync.lock();
      return threads.map(([name, { at, ...params }, body]) => ({
        name,
        at,
        params,
        body: () => body({ ...api, lock }),
      }));
    },
  });
  return { message, story: turns.map(([turn]) => turn).join(' '), reasons: turns.map(([, reason]) => reason) };
}

const work = (ticks) => (api) => api.cpu.compute(ticks);

test.each([
  ['edf', 'deadline', ['earliest deadline', 'ready longest of those with the earliest deadline']],
  ['rm', 'period', ['shortest period', 'ready longest of those with the shortest period']],
])('under %s an equal does not preempt, and a thread with no %s goes last', (name, param, [best, tie]) => {
  const { story, reasons } = run(name, [
    ['none', { [param]: 'soon' }, work(1)],
    ['a', { period: 20 }, work(6)],
    ['b', { period: 20 }, work(1)],
    ['c', { at: 1.5, period: 20, deadline: 18.5 }, work(1)],
    ['d', { at: 6.5, period: 2 }, work(1)],
  ]);
  expect(story).toBe('a0 b6 d6.5 c7.5 b8.5 none9');
  expect([reasons[0], reasons[2], reasons[5]]).toEqual([
    tie,
    best,
    `ready longest, and no ready thread has a ${param}`,
  ]);
});

test('a thread with only a deadline has a new job after each sleep', () => {
  function* twice({ cpu, timer }) {
    yield* timer.sleep(8);
    yield* cpu.compute(1);
  }
  const against = (deadline) =>
    run('edf', [
      ['a', { deadline: 5 }, twice],
      ['b', { deadline }, work(10)],
    ]).story;
  expect(against(13)).toBe('a0 b0 a10');
  expect(against(14)).toBe('a0 b0 a8 b9');
});

test('a wait for a lock is part of the job, and the most urgent waiter gets the lock', () => {
  const holding = (ticks) =>
    function* ({ cpu, lock }) {
      yield* lock.acquire();
      yield* cpu.compute(ticks);
      yield* lock.release();
    };
  const { story } = run('edf', [
    ['holder', { deadline: 8 }, holding(5)],
    ['lax', { at: 1, deadline: 6 }, holding(1)],
    ['urgent', { at: 2, deadline: 4 }, holding(1)],
  ]);
  expect(story).toBe('holder0 lax1 holder1 urgent2 holder2 urgent5 lax6 holder7');
});

test.each(['edf', 'rm'])('on two CPUs, %s runs the two most urgent, and the least urgent gives way', (name) => {
  const tasks = [
    { cost: 1, period: 2 },
    { cost: 6, period: 30 },
    { cost: 6, period: 20 },
  ];
  expect(responses(name, tasks, 8, { cpus: 2 })).toEqual([[1, 1, 1, 1], [9], [6]]);
});

test.each([
  ['rm', { period: 0 }, 'the period of "a" must be above 0, got 0'],
  ['edf', { period: -1 }, 'the period of "a" must be above 0, got -1'],
  ['edf', { deadline: -1 }, 'the deadline of "a" must be 0 or more, got -1'],
])('%s refuses %j', (name, params, message) => {
  expect(run(name, [['a', params, work(1)]]).message).toContain(message);
});
