import { defineScheduler } from '@pintos-ts/kernel-core';
import { expect, test } from 'vitest';
import { chart, explain, findings } from '../src/index.js';
import { imported, inTicks } from './perfetto.js';
import { traced, tracedOn } from './support.js';

test('a throttled thread is ready while the CPU idles, and nobody outranked it', () => {
  const throttle = defineScheduler({
    name: 'throttle',
    create(host) {
      const ready = [];
      let isOpen = true;
      host.after(2, () => (isOpen = false));
      host.after(5, () => (isOpen = true));
      return {
        enqueue: (thread) => ready.push(thread),
        pick: () => (isOpen ? ready.shift() : undefined),
        shouldPreempt: () => !isOpen,
      };
    },
  });
  const threads = [...'ab'].map((name) => ({ name, run: 3 }));
  const trace = tracedOn({}, threads, { schedulers: [throttle] });
  expect([...explain(trace)][1]).toBe(
    'tick 2: the scheduler preempted a; the CPU idles (the scheduler gave it no thread). Ready: b, a',
  );
  expect(findings(trace).report).toContain(
    'the CPU idled for 3 ticks from tick 2 while b, which could use it, waited.',
  );
});

test('a wait with a timeout is blocked, not asleep', () => {
  const trace = traced(function* ({ sync }) {
    yield* sync.semaphore(0, 'mail').downWithin(2.5);
  });
  expect([...explain(trace)][1]).toContain('main blocked on semaphore mail, until tick 2.5 at the latest;');
  expect(chart(trace)).toMatch(/^main .*xxx/m);
  expect(imported(trace).slices.map(({ name }) => name)).toContain('blocked on semaphore mail');
});

/** `boss` gives the lock to `low`, and later calls off the wait of `top`, which leaves `high` waiting. */
function withOwnLock(flags) {
  const waiting = function* ({ intr, thread }, { lock, known }) {
    known[thread.current().name] = thread.current();
    yield* intr.disable();
    yield* thread.block({ on: lock });
  };
  function* low({ thread, cpu }, { lock, known }) {
    known.low = thread.current();
    yield* cpu.compute(20);
    lock.setHolder(undefined);
    thread.unblock(known.high);
  }
  function* boss({ thread, timer }, { lock, known }) {
    lock.setHolder(known.low);
    yield* timer.sleep(12);
    thread.unblock(known.top);
  }
  const threads = [
    { name: 'low', priority: 10, body: low },
    { name: 'boss', priority: 60, at: 4, body: boss },
    { name: 'high', priority: 30, at: 4, body: waiting },
    { name: 'top', priority: 40, at: 8, body: waiting },
    { name: 'medium', priority: 20, at: 8, run: 12 },
  ];
  return tracedOn({}, threads, { flags, shared: ({ sync }) => ({ lock: sync.customLock('rw'), known: {} }) });
}

test("a program's own lock shows its holder and its loans, also after it loses a waiter", () => {
  const trace = withOwnLock([]);
  const { arrows, slices } = imported(trace);
  const donors = arrows.filter(({ name }) => name === 'donation').map(({ from }) => from);
  expect(donors).toEqual(['high', 'top', 'high']);
  expect(slices.filter(({ track }) => track === 'lock rw').map(({ name, start }) => [name, inTicks(start)])).toEqual([
    ['held by low', 4],
  ]);
  expect([...explain(trace)].join('\n')).toContain('top exited; low runs (highest priority; high lends it 30)');
});

test('an inversion ends when its waiter is called off', () => {
  expect(findings(withOwnLock(['-handout'])).inversions).toEqual([
    { thread: 'high', behind: ['medium'], holder: 'low', start: 8, duration: 12 },
    { thread: 'top', behind: ['medium'], holder: 'low', start: 8, duration: 8 },
  ]);
});
