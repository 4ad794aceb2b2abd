import { defineKernel } from '@pintos-ts/kernel-core';
import { expect, test } from 'vitest';
import { hrrn, lottery } from '../src/index.js';
import { build, run, times } from './support.js';

/** The CPU time that each of some endless threads gets between two ticks, on two CPUs. */
function sharesBetween(from, to, threads) {
  const kernel = build.boot(['-sched=stride'], { cpus: 2 });
  kernel.start({
    arrivals: ({ cpu }) =>
      threads.map(({ tickets, ...rest }) => ({
        name: 't',
        params: { tickets },
        body: () => cpu.compute(1e9),
        ...rest,
      })),
  });
  const [before, after] = [from, to].map((tick) => (kernel.stepTo(tick), kernel.threads().map((t) => t.cpuTime)));
  return after.map((time, index) => time - (before[index] ?? 0));
}

const near = (shares) => shares.map((share) => expect.toSatisfy((ticks) => Math.abs(ticks - share) <= 12));

test('under stride a thread that had a CPU to itself does not pay for it later', () => {
  const threads = [{ tickets: 1000 }, { tickets: 100 }, { tickets: 1000, at: 2000 }];
  expect(sharesBetween(2000, 4100, threads)).toEqual(near([2000, 200, 2000]));
});

test('nor does one that could not use all its tickets save them up', () => {
  const threads = [{ tickets: 400 }, { tickets: 100 }, ...times(4, () => ({ tickets: 400, at: 2000 }))];
  expect(sharesBetween(2000, 4100, threads)).toEqual(near([800, 200, 800, 800, 800, 800]));
});

test('a thread whose tickets are worth more than a CPU has the whole of one', () => {
  const threads = [{ tickets: 1000 }, { tickets: 100 }, { tickets: 100 }, { tickets: 200 }];
  expect(sharesBetween(0, 2000, threads)).toEqual(near([2000, 500, 500, 1000]));
});

test('pinned threads share their own CPU by tickets, whatever happens on the other', () => {
  const on = (cpu, tickets, at) => ({ affinity: [cpu], tickets, at });
  const threads = [on(0, 300), on(0, 100), on(1, 10), on(1, 10, 1000)];
  expect(sharesBetween(1000, 3000, threads)).toEqual(near([1500, 500, 1000, 1000]));
});

/** How often a scheduler looks at an affinity, while many threads wait for CPU 0 and one sleeps and wakes on CPU 1. */
function looksWith(plugin, count) {
  let looks = 0;
  const [views, threads] = [new Map(), new Map()];
  const get = (thread, key) => (key === 'affinity' && looks++, thread[key]);
  const create = (host) => {
    const inner = plugin.create(host);
    return {
      ...inner,
      threadCreated(thread) {
        const view = new Proxy(thread, { get });
        views.set(thread, view);
        threads.set(view, thread);
        return inner.threadCreated?.(view);
      },
      enqueue: (thread, reason) => inner.enqueue(views.get(thread), reason),
      pick: () => threads.get(inner.pick()),
    };
  };
  const { outcome } = defineKernel({ schedulers: [{ ...plugin, multiCpu: true, create }], cpus: 2 })
    .boot()
    .run({
      arrivals: ({ cpu, timer }) => [
        ...times(count, () => ({ name: 'pinned', affinity: [0], params: { burst: 1 }, body: () => cpu.compute(1) })),
        {
          name: 'sleeper',
          *body() {
            for (let round = 0; round < count; round++) yield* timer.sleep(1);
          },
        },
      ],
    });
  expect(outcome).toBe('finished');
  return looks;
}

test.each([hrrn(), lottery()])('$name does not pass over pinned threads one by one', (plugin) => {
  expect(looksWith(plugin, 1000)).toBeLessThan(5 * looksWith(plugin, 250));
});

test('with many threads pinned elsewhere, hrrn still takes the highest ratio', () => {
  const pinned = times(50, () => ({ bursts: [1], affinity: [0] }));
  const others = [{ bursts: [4] }, { at: 1, bursts: [9] }, { at: 2, bursts: [2] }].map((job) => ({
    ...job,
    affinity: [1],
  }));
  expect(run('-sched=hrrn', [...others, ...pinned], { cpus: 2 }).finishes.slice(0, 3)).toEqual([4, 15, 6]);
});
