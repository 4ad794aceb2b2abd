import { defineKernel, mayRunOn } from '@pintos-ts/kernel-core';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { priority } from '../src/index.js';

const build = defineKernel({ schedulers: [priority()] });

function dispatchesOf(cpus, threads) {
  const dispatches = [];
  const kernel = build.boot([], { cpus });
  kernel.on('switch', ({ time, to, cpu }) => to.isIdle || dispatches.push(`${time} ${to.name}@${cpu}`));
  kernel.run({
    arrivals: ({ cpu }) =>
      threads.map(([name, at, priority, work]) => ({ name, at, priority, body: () => cpu.compute(work) })),
  });
  return dispatches;
}

test('the worst running thread gives way, and no other moves', () => {
  const threads = [
    ['a', 0, 20, 10],
    ['b', 0, 10, 10],
    ['c', 2, 30, 3],
  ];
  expect(dispatchesOf(2, threads)).toEqual(['0 a@0', '0 b@1', '2 c@1', '5 b@1']);
});

test('no one gives way if a CPU comes free at that instant', () => {
  const threads = [
    ['a', 0, 10, 3],
    ['b', 0.5, 20, 1.5],
    ['c', 2, 30, 1],
  ];
  expect(dispatchesOf(2, threads)).toEqual(['0 a@0', '0.5 b@1', '2 c@1']);
});

const level = fc.integer({ min: 0, max: 6 });
const step = fc.oneof(
  fc.record({ run: fc.nat(24).map((quarters) => quarters / 4), locks: fc.subarray([0, 1]) }),
  fc.record({ sleep: fc.nat(5) }),
  fc.record({ priority: level }),
  fc.record({ create: level }),
  fc.record({ broadcast: fc.boolean() }),
  fc.constant({}),
);
const thread = fc.record({
  at: fc.nat(12).map((halves) => halves / 2),
  priority: level,
  pins: fc.uniqueArray(fc.nat(7), { maxLength: 3 }),
  steps: fc.array(step),
});

function programOf(threads, cpus, isPinned) {
  return {
    arrivals({ sync, cpu, timer, thread }) {
      const locks = [sync.lock(), sync.lock()];
      const [guard, changed] = [sync.lock(), sync.condition()];
      function* act(step) {
        if ('run' in step) {
          for (const i of step.locks) yield* locks[i].acquire();
          yield* cpu.compute(step.run);
          for (const i of step.locks) yield* locks[i].release();
        } else if ('sleep' in step) yield* timer.sleep(step.sleep);
        else if ('priority' in step) yield* thread.setPriority(step.priority);
        else if ('create' in step) yield* thread.create('child', () => cpu.compute(2), { priority: step.create });
        else if ('broadcast' in step) {
          yield* guard.acquire();
          yield* step.broadcast ? changed.broadcast(guard) : changed.wait(guard);
          yield* guard.release();
        } else yield* thread.yield();
      }
      return threads.map(({ at, priority, pins, steps }, i) => ({
        name: `t${i}`,
        at,
        priority,
        affinity: isPinned && pins.length > 0 ? pins.map((pin) => pin % cpus) : undefined,
        *body() {
          for (const step of steps) yield* act(step);
        },
      }));
    },
  };
}

test('whenever time passes, the best threads run as far as affinity allows, with their donations', () => {
  const threads = fc.array(thread, { minLength: 1, maxLength: 14, size: 'max' });
  const property = fc.property(fc.integer({ min: 2, max: 8 }), threads, fc.boolean(), (cpus, threads, isPinned) => {
    const kernel = build.boot([], { cpus });
    kernel.start(programOf(threads, cpus, isPinned));
    const faultNow = () => {
      const all = kernel.threads();
      const on = (cpu) => all.find((t) => t.status === 'running' && t.cpu === cpu)?.priority ?? -1;
      const isWronged = (t) =>
        t.status === 'ready'
          ? Array.from({ length: cpus }).some((_, cpu) => mayRunOn(t, cpu) && on(cpu) < t.priority)
          : t.waitingOn?.holder?.priority < t.priority;
      return all.find(isWronged)?.name;
    };
    // The step that moves the clock may go on to dispatch, so the state is taken before each step.
    while (!kernel.result) {
      const [before, fault] = [kernel.now, faultNow()];
      kernel.step();
      if (kernel.now > before) expect(fault, `at ${before}`).toBeUndefined();
    }
    expect(kernel.result.stats.wasted).toBe(0);
    expect(kernel.result.outcome).not.toBe('panic');
  });
  fc.assert(property, { seed: 1, numRuns: 150 });
});
