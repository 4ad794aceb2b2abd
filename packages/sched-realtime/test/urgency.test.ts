import { defineKernel } from '@pintos-ts/kernel-core';
import { expect, test } from 'vitest';
import { edf, rm } from '../src/index.js';
import { build, responses } from './support.js';

/** Runs threads given as [name, params, steps]. A step is ticks to compute, "+lock" or "-lock". */
function run(kernel, threads) {
  const turns = [];
  kernel.on('switch', ({ time, to }) => to.isIdle || turns.push([to.name + time, kernel.explanation?.reason(to)]));
  const { outcome } = kernel.run({
    arrivals({ cpu, sync }) {
      const locks = { a: sync.lock(), b: sync.lock() };
      const task = (step) =>
        typeof step === 'number' ? cpu.compute(step) : locks[step[1]][step[0] === '+' ? 'acquire' : 'release']();
      return threads.map(([name, { at, ...params }, steps]) => ({
        name,
        at,
        params: { burst: steps[0], ...params },
        *body() {
          for (const step of steps) yield* task(step);
        },
      }));
    },
  });
  return { outcome, story: turns.map(([turn]) => turn).join(' '), reasons: turns.map(([, reason]) => reason) };
}

test('dm meets a short deadline that rm misses', () => {
  const tasks = [
    { cost: 2, period: 6 },
    { cost: 2, period: 12, deadline: 3 },
  ];
  expect(responses('dm', tasks, 12)).toEqual([[4, 2], [2]]);
  expect(responses('rm', tasks, 12)).toEqual([[2, 2], [4]]);
});

test('under llf the running job stays on a tie, and gives way at the next tick', () => {
  const threads = [
    ['a', { deadline: 5 }, [1]],
    ['b', { deadline: 7 }, [4]],
    ['none', {}, [1]],
  ];
  expect(run(build.boot(['-sched=llf']), threads).story).toBe('b0 a2 b3 none5');
});

test('on several CPUs llf judges every CPU when a job ends between ticks', () => {
  const threads = [
    ['short', { deadline: 0.5 }, [0.5]],
    ['long', { deadline: 8 }, [5]],
    ['x', { deadline: 4.25 }, [1]],
    ['y', { deadline: 4.25 }, [1]],
  ];
  expect(run(build.boot(['-sched=llf'], { cpus: 2 }), threads).story).toMatch(/^short0 long0 x0.5 y0.5 /);
});

const INVERSION = [
  ['low', { period: 40 }, [1, '+a', 4, '-a', 1]],
  ['high', { at: 2, period: 10 }, [1, '+a', 1, '-a', 1]],
  ['mid', { at: 4, period: 20 }, [6]],
];
const INVERTED = 'low0 high2 low3 mid4 low10 high12 low14';

test.each(['rm', 'dm', 'edf'])('under %s, -donate keeps a middling job from holding up an urgent one', (name) => {
  expect(run(build.boot([`-sched=${name}`]), INVERSION).story).toBe(INVERTED);
  const { story, reasons } = run(build.boot([`-sched=${name}`, '-donate']), INVERSION);
  expect(story).toBe('low0 high2 low3 high6 mid8 low14');
  expect(reasons[2]).toContain('inherited through a lock');
});

test('a donation goes through a chain, and moves a holder up in its wait queue', () => {
  const { story } = run(build.boot(['-sched=rm', '-donate']), [
    ['low', { period: 50 }, ['+a', 6, '-a']],
    ['link', { at: 1, period: 40 }, ['+b', '+a', 1, '-a', '-b']],
    ['rival', { at: 2, period: 30 }, ['+a', 1, '-a']],
    ['high', { at: 3, period: 10 }, ['+b', 1, '-b']],
    ['mid', { at: 4, period: 20 }, [2]],
  ]);
  expect(story).toBe('low0 link1 low1 rival2 low2 high3 low3 link6 high7 mid8 rival10 link11 low11');
});

test('a release gives up only what came through that lock', () => {
  const { story } = run(build.boot(['-sched=rm', '-donate']), [
    ['low', { period: 50 }, ['+a', '+b', 4, '-b', 2, '-a']],
    ['second', { at: 1, period: 20 }, ['+a', 1, '-a']],
    ['first', { at: 2, period: 10 }, ['+b', 1, '-b']],
    ['mid', { at: 3, period: 30 }, [1]],
  ]);
  expect(story).toBe('low0 second1 low1 first2 low2 first4 low5 second7 mid8 low9');
});

test('a deadlock under donation is reported', () => {
  const { outcome } = run(build.boot(['-sched=edf', '-donate']), [
    ['p', { period: 50 }, ['+a', 2, '+b']],
    ['q', { at: 1, period: 20 }, ['+b', '+a']],
  ]);
  expect(outcome).toBe('deadlock');
});

test.each([rm(), edf()])('a wrapper of $name need not declare -donate', (inner) => {
  const wrapper = { name: 'wrapper', create: (host) => inner.create(host) };
  expect(run(defineKernel({ schedulers: [wrapper] }).boot(), INVERSION).story).toBe(INVERTED);
});
