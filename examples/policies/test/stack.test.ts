import { defineKernel, defineScheduler, mayRunOn, stackSchedulers } from '@pintos-ts/kernel-core';
import { fifo, lottery, rr, srtf, stride } from '@pintos-ts/sched-classic';
import { cfs } from '@pintos-ts/sched-fair';
import { mlfqs } from '@pintos-ts/sched-mlfqs';
import { priority } from '@pintos-ts/sched-priority';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import bandwidth from '../src/bandwidth.js';
import { finishes, holding } from './support.js';

/** The param `rank` chooses a thread's class. */
const stackOf = (...plugins) =>
  stackSchedulers({
    name: 'stack',
    classes: plugins.map((plugin, rank) => ({
      plugin,
      label: `c${rank}`,
      takes: ({ params }) => params.rank === rank,
    })),
  });
const inClass = (rank, more = {}) => ({ ...more, params: { rank, ...more.params } });

test('classes keep their own flags', () => {
  const stack = stackOf(priority(), mlfqs());
  expect(stack.flags.map(({ name }) => name)).toEqual(['c0.handout', 'c1.handout', 'c1.inherit']);
  const threads = ({ cpu }) => ({
    low: [inClass(0, { priority: 10 }), () => cpu.compute(3)],
    high: [inClass(0, { at: 1 }), () => cpu.compute(1)],
  });
  expect(finishes(stack, threads, ['-c1.handout']).high).toBe(2);
  expect(finishes(stack, threads, ['-c0.handout']).high).toBe(4);
});

test('classes keep their own kinds of slice', () => {
  const threads = (rank) => (api) => ({
    a: [inClass(rank, { at: 0.5 }), () => api.cpu.compute(9)],
    b: [inClass(rank, { at: 0.5 }), () => api.cpu.compute(1)],
  });
  expect([0, 1].map((rank) => finishes(stackOf(priority(), rr()), threads(rank)).b)).toEqual([5, 5.5]);
});

test('a chain of locks lifts every holder, and a higher class is first in a wait queue', () => {
  const threads = (api) => {
    const [a, b] = [api.sync.lock(), api.sync.lock()];
    return {
      far: [inClass(2), holding(api, 6, a)],
      early: [inClass(2, { at: 0.5 }), holding(api, 1, a)],
      near: [inClass(2, { at: 0.5 }), holding(api, 0, b, a)],
      hog: [inClass(1, { at: 5 }), () => api.cpu.compute(50)],
      top: [inClass(0, { at: 6 }), holding(api, 1, b)],
    };
  };
  expect(finishes(stackOf(fifo(), fifo(), rr()), threads).top).toBe(8);
});

test('a class that holds its threads back leaves the CPU to the next', () => {
  const limited = defineScheduler({
    ...bandwidth,
    // No thread here changes class.
    create: (host) => ({ ...bandwidth.create(host), withdraw: () => false }),
  });
  const threads = ({ cpu }) => ({
    limited: [inClass(0, { params: { quota: 2 } }), () => cpu.compute(4)],
    first: [inClass(1), () => cpu.compute(7)],
    second: [inClass(1), () => cpu.compute(7)],
  });
  expect(finishes(stackOf(limited, fifo()), threads)).toEqual({ first: 9, limited: 12, second: 18 });
});

const threadShape = fc.record({
  rank: fc.nat(2),
  at: fc.nat(20).map((halves) => halves / 2),
  priority: fc.integer({ min: 30, max: 34 }),
  pin: fc.option(fc.nat(3), { freq: 2 }),
  steps: fc.array(fc.record({ run: fc.nat(12), locks: fc.subarray([0, 1, 2]), sleep: fc.nat(3) }), { maxLength: 4 }),
});

const programOf = (threads, cpus) => ({
  arrivals(api) {
    const locks = [0, 1, 2].map(() => api.sync.lock());
    return threads.map(({ rank, at, priority, pin, steps }, i) => ({
      ...inClass(rank, { name: `t${i}`, at, priority, affinity: pin === null ? undefined : [pin % cpus] }),
      *body() {
        for (const step of steps) {
          yield* holding(api, step.run / 4, ...step.locks.map((index) => locks[index]))();
          yield* api.timer.sleep(step.sleep);
        }
      },
    }));
  },
});

/** A ready thread that may use a CPU which idles or runs a lower class, going by who waits for whom. */
function wronged(kernel) {
  const all = kernel.threads();
  const rankOf = (t) => Math.min(t.params.rank, ...all.filter((w) => w.waitingOn?.holder === t).map(rankOf));
  const running = Array.from({ length: kernel.cpus }, (_, cpu) =>
    all.find((t) => t.status === 'running' && t.cpu === cpu),
  );
  const couldRun = (t) => running.some((other, cpu) => mayRunOn(t, cpu) && (!other || rankOf(other) > rankOf(t)));
  return all.find((t) => t.status === 'ready' && couldRun(t))?.name;
}

test('whatever the policies and CPUs, no thread waits while a lower class runs', () => {
  const policies = fc.array(fc.constantFrom(priority, mlfqs, fifo, rr, srtf, lottery, stride), {
    minLength: 3,
    maxLength: 3,
  });
  const threads = fc.array(threadShape, { minLength: 1, maxLength: 10, size: 'max' });
  const property = fc.property(policies, fc.integer({ min: 1, max: 4 }), threads, (policies, cpus, threads) => {
    const kernel = defineKernel({ schedulers: [stackOf(...policies.map((make) => make()))], cpus }).boot();
    kernel.start(programOf(threads, cpus));
    while (!kernel.result) {
      const [before, fault] = [kernel.now, wronged(kernel)];
      kernel.step();
      if (kernel.now > before) expect(fault, `at ${before}`).toBeUndefined();
    }
    expect(kernel.result.report).toBe('');
  });
  fc.assert(property, { seed: 1, numRuns: 400 });
}, 30_000);

test('a stack of one class runs as that scheduler alone', () => {
  const policy = fc.constantFrom(priority, mlfqs, rr, srtf, stride, cfs);
  const property = fc.property(policy, fc.array(threadShape), (make, threads) => {
    const switchesUnder = (plugin) => {
      const switches = [];
      const kernel = defineKernel({ schedulers: [plugin] }).boot();
      kernel.on('switch', ({ time, to }) => switches.push(`${time} ${to.name} ${to.priority}`));
      kernel.run(programOf(threads, 1));
      return switches;
    };
    expect(switchesUnder(stackOf(make()))).toEqual(switchesUnder(make()));
  });
  fc.assert(property, { seed: 1 });
});

test('a stack that cannot work says why', () => {
  const stack = (...classes) => stackSchedulers({ name: 'stack', classes });
  const takes = () => true;
  expect(() => stack()).toThrow('needs a list of classes');
  expect(() => stack({ plugin: rr() }, { plugin: fifo() })).toThrow('class "rr" of stack "stack" needs takes(thread)');
  expect(() => stack({ plugin: rr(), takes }, { plugin: rr() })).toThrow('give one a label');
  expect(() => defineKernel({ schedulers: [stack({ plugin: bandwidth })] }).boot()).toThrow('add withdraw');
  const forOneCpu = stack({ plugin: rr(), takes }, { plugin: { ...fifo() } });
  expect(() => defineKernel({ schedulers: [forOneCpu], cpus: 2 }).boot()).toThrow(
    'class "fifo" of stack "stack" does not say that it handles several CPUs',
  );
});
