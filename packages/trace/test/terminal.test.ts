import stringWidth from 'string-width';
import { expect, test } from 'vitest';
import { chart, explain, findings } from '../src/index.js';
import { inversion, job, locked, traced, tracedTest } from './support.js';

test('the chart shows each state, to the tick', () => {
  expect(
    chart(traced(inversion, ['-handout']), { width: 44 })
      .split('\n')
      .slice(0, 4),
  ).toEqual([
    'tick    CPU |0        |10       |20',
    'low     31% ████████····················██',
    'high     6%     ▁xxx!!!!!!!!!!!!!!!!!!!!xx██',
    'medium  63%       ··████████████████████',
  ]);
});

test('a run in no time is charted by switch', () => {
  expect(chart(tracedTest('priority-donate-chain'), { width: 50 })).toMatch(
    /^switch .*\nmain +█·█·█·.*\nthread 1 +█x{13}█·{17}█\n/,
  );
});

test('compared runs share one axis', () => {
  const lines = chart([traced({ threads: [job('a', 10)] }), traced({ threads: [job('a', 20)] }, ['-mlfqs'])], {
    width: 50,
  });
  expect(lines.match(/^a .*/gm)).toEqual([`a    100% ${'█'.repeat(20)}`, `a    100% ${'█'.repeat(40)}`]);
});

test('of many threads, the busiest are shown and the rest summed', () => {
  const text = chart(traced({ threads: [job('small', 1, { count: 900 }), job('big', 100)] }));
  expect(text).toMatch(/^big +10% .*\n889 others +89% /m);
});

test.each([20, 33, 80, 200])('the chart fits %i columns, whatever the names', (width) => {
  const names = ['线程线程线程线程线程线程线程线程', 'x'.repeat(300), 'a\x1b[2J\nb', '🧵'];
  for (const length of [0, 0.001, 7, 1e8]) {
    const text = chart(traced({ threads: names.map((name) => job(name, length)) }, ['-sched=fifo']), { width });
    expect(Math.max(...text.split('\n').map((line) => stringWidth(line)))).toBeLessThanOrEqual(width);
    expect(text).not.toMatch(/[^\P{Cc}\n]|NaN|undefined/u);
  }
});

test('explain gives the reason for each switch, and the ready queue', () => {
  expect([...explain(traced(inversion))].slice(1, 5)).toEqual([
    'tick 4: low used up its slice while holding lock bus; high runs (highest priority). Ready: low (10)',
    'tick 4: high blocked on lock bus, held by low; low runs (the only ready thread; high lends it 30). Ready: none',
    'tick 10: low was outranked by high; high runs (highest priority). Ready: medium (20), low (10)',
    'tick 12: high exited; medium runs (highest priority). Ready: low (10)',
  ]);
});

test('explain tells namesakes apart, and can show what was printed', () => {
  function* main({ thread, timer, print }) {
    for (let count = 0; count < 2; count++) yield* thread.create('twin', () => thread.yield());
    print('hello');
    yield* timer.sleep(3);
  }
  expect([...explain(traced(main), { printed: true })].slice(1, 4)).toEqual([
    '  > hello',
    'tick 0: main slept until tick 3; twin runs (ready longest at priority 31). Ready: twin #3 (31)',
    'tick 0: twin yielded; twin #3 runs (ready longest at priority 31). Ready: twin (31)',
  ]);
});

test('equal priorities under -mlfqs are no donation', () => {
  expect([...explain(traced(inversion, ['-mlfqs']))].join()).not.toContain('lends');
});

test('an inversion is found without donation, and none with it', () => {
  expect(findings(traced(inversion, ['-handout']))).toMatchObject({
    inversions: [{ thread: 'high', behind: ['medium'], holder: 'low', start: 8, duration: 20 }],
    longestWait: { thread: 'low', start: 8, duration: 20 },
  });
  expect(findings(traced(inversion)).inversions).toEqual([]);
});

test('an inversion is followed through a chain, but a sleeping holder makes none', () => {
  const threads = (...steps) => [
    { name: 'low', priority: 1, steps: locked('a', ...steps) },
    { name: 'link', arrival: 4, priority: 2, steps: locked('b', ...locked('a')) },
    { name: 'high', arrival: 8, priority: 9, steps: locked('b') },
    job('medium', 6, { arrival: 12, priority: 5 }),
  ];
  expect(findings(traced({ threads: threads({ run: 20 }) }, ['-handout'])).inversions).toEqual([
    { thread: 'high', behind: ['medium'], holder: 'low', start: 12, duration: 6 },
  ]);
  expect(findings(traced({ threads: threads({ sleep: 30 }) }, ['-handout'])).inversions).toEqual([]);
});
