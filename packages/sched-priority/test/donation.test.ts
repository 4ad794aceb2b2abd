import { defineKernel } from '@pintos-ts/kernel-core';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { priority } from '../src/index.js';

const build = defineKernel({ schedulers: [priority()] });

test('a new holder that lowers its own priority keeps the donation of those still waiting', () => {
  const { printed } = build.boot().run(function* ({ thread, sync, timer, print }) {
    const lock = sync.lock();
    function* contender() {
      yield* lock.acquire();
      yield* thread.setPriority(5);
      print(`${thread.current().name} ${thread.getPriority()}`);
      yield* lock.release();
    }
    yield* lock.acquire();
    yield* thread.create('second', contender, { priority: 40 });
    yield* thread.create('first', contender, { priority: 50 });
    yield* lock.release();
    yield* timer.sleep(1);
  });
  expect(printed).toEqual(['first 40', 'second 5']);
});

test('a donation passes along a chain of 100,000 locks', () => {
  const { printed } = build.boot().run(function* ({ thread, sync, print }) {
    let last = sync.lock();
    yield* last.acquire();
    for (let i = 0; i < 100_000; i++) {
      const [own, wanted] = [sync.lock(), last];
      yield* thread.create('link', function* () {
        yield* own.acquire();
        yield* wanted.acquire();
      });
      last = own;
    }
    yield* thread.yield();
    yield* thread.create('top', () => last.acquire(), { priority: 63 });
    print(`${thread.getPriority()}`);
  });
  expect(printed).toEqual(['63']);
}, 60_000);

test('nice is stored and changes nothing; load and recent CPU read 0', () => {
  const { printed } = build.boot().run(function* ({ thread, cpu, print }) {
    yield* thread.setNice(7);
    yield* cpu.compute(200);
    print([thread.getNice(), thread.getPriority(), thread.getLoadAvg(), thread.getRecentCpu()].join());
  });
  expect(printed).toEqual(['7,31,0,0']);
});

test('the donation rule holds at every step, and no time passes while a ready thread outranks the running one', () => {
  const step = fc.tuple(fc.constantFrom('lock', 'lock', 'compute', 'sleep', 'priority'), fc.nat(3), fc.nat(63));
  const spec = fc.record({
    at: fc.nat(12),
    priority: fc.nat(63),
    steps: fc.array(step, { maxLength: 12, size: 'max' }),
  });
  let donations = 0;
  fc.assert(
    fc.property(fc.array(spec, { minLength: 2, maxLength: 7, size: 'max' }), (specs) => {
      const kernel = build.boot([], { callSites: 0 });
      kernel.start({
        arrivals({ sync, cpu, timer, thread }) {
          const locks = [0, 1, 2, 3].map(() => sync.lock());
          function* act(steps) {
            for (const [kind, n, value] of steps) {
              if (kind === 'lock') yield* locks[n].heldByCurrentThread() ? locks[n].release() : locks[n].acquire();
              else if (kind === 'priority') yield* thread.setPriority(value);
              else yield* kind === 'sleep' ? timer.sleep(n) : cpu.compute(n * 1.5);
            }
          }
          return specs.map(({ steps, ...rest }, i) => ({ name: `t${i}`, ...rest, body: () => act(steps) }));
        },
      });
      while (!kernel.result) {
        const { now, running } = kernel;
        const threads = kernel.threads();
        for (const holder of threads) {
          const offers = threads
            .filter(({ waitingOn }) => waitingOn?.holder === holder)
            .map((waiter) => waiter.priority);
          expect(holder.priority).toBe(Math.max(holder.basePriority, ...offers));
          if (holder.priority > holder.basePriority) donations++;
        }
        const outranked = threads.some(
          (t) => t.status === 'ready' && (running.isIdle || t.priority > running.priority),
        );
        kernel.step();
        if (outranked) expect(kernel.now).toBe(now);
      }
      expect(['finished', 'deadlock']).toContain(kernel.result.outcome);
    }),
    { seed: 5, numRuns: 150 },
  );
  expect(donations).toBeGreaterThan(100);
});

test("donation follows a program's own lock down a chain, and ends when the waiter leaves", () => {
  const { printed } = defineKernel({ schedulers: [priority()] })
    .boot()
    .run(function* ({ sync, thread, intr, print }) {
      const [own, plain] = [sync.customLock('own'), sync.lock('plain')];
      yield* plain.acquire();
      const holder = yield* thread.create('holder', () => plain.acquire(), { priority: 35 });
      const report = () => print(`${holder.priority} ${thread.getPriority()}`);
      function* wait() {
        yield* intr.disable();
        yield* thread.block({ on: own });
      }
      yield* thread.create('first', wait, { priority: 40 });
      report();
      own.setHolder(holder);
      report();
      const second = yield* thread.create('second', wait, { priority: 50 });
      report();
      thread.unblock(second);
      report();
      own.setHolder(undefined);
      report();
    });
  expect(printed).toEqual(['35 35', '40 40', '50 50', '40 40', '35 35']);
});
