import { defineKernel, defineScheduler, explained, Queue } from '@pintos-ts/kernel-core';
import { priority } from '@pintos-ts/sched-priority';
import { defineWorkload } from '@pintos-ts/workload';
import { expect, test, vi } from 'vitest';
import { explain, record, toHtml } from '../src/index.js';
import { imported } from './perfetto.js';
import { inversion, job, traced } from './support.js';

const threads = [job('a', 9, { priority: 1 }), job('b', 5, { priority: 9 }), job('c', 2, { priority: 5 })];

function under(plugin, workload = { threads }) {
  const kernel = defineKernel({ schedulers: [plugin] }).boot();
  const trace = record(kernel);
  expect(kernel.run(defineWorkload(workload).program).outcome).toBe('finished');
  return trace;
}

/** The newest thread first. */
const lifo = (accountOf) =>
  defineScheduler({
    name: 'lifo',
    create() {
      const ready = [];
      const pick = () => ready.shift();
      return { enqueue: (thread) => ready.unshift(thread), pick: accountOf ? explained(pick, accountOf(ready)) : pick };
    },
  });
const firstLine = (trace) => [...explain(trace)][0];

test("the reason and the queue are the scheduler's own", () => {
  expect(firstLine(traced({ threads }, ['-sched=fifo']))).toContain('a runs (ready longest). Ready: b, c');
  expect(firstLine(traced({ threads }, ['-sched=sjf']))).toContain('c runs (shortest burst, 2). Ready: b, a');
  const trace = under(lifo((ready) => ({ reason: ({ name }) => `${name} is newest`, order: () => ready })));
  expect(firstLine(trace)).toContain('c runs (c is newest). Ready: b, a');
  expect(imported(trace).slices.find(({ name }) => name === 'running').args.reason).toBe('c is newest');
});

test('without a reason none is made up, even if every pick fits one', () => {
  expect(firstLine(under(lifo()))).toContain("c runs (lifo's pick of 3). Ready: a (1), b (9)");
  const wrapper = defineScheduler({
    ...priority(),
    name: 'wrapper',
    create(host) {
      const inner = priority().create(host);
      return { ...inner, pick: () => inner.pick() };
    },
  });
  const text = [...explain(under(wrapper))].join('\n');
  expect(text).toContain("b runs (wrapper's pick of 3)");
  expect(text).not.toMatch(/highest|longest/);
});

function fail() {
  throw new Error('boom');
}

test.each([
  ['throws', { reason: fail, order: fail }],
  ['is no text and no list', { reason: () => Symbol(), order: () => 7 }],
  ['is empty', { reason: () => ' ', order: () => [] }],
  ['lists what is no ready thread', { reason: () => undefined, order: () => [null, 'a', { id: 99 }, { id: 3 }] }],
])('an account that %s is as good as none', (_, account) => {
  const bare = (trace) => [...explain(trace)].map((line) => line.replace(/ \(\d\)/g, ''));
  expect(bare(under(lifo(() => account)))).toEqual(bare(under(lifo())));
});

test('a reason stays short text, and an endless queue is cut off', () => {
  const account = (ready) => ({
    reason: () => `</script>\x1b[2J\n${'x'.repeat(1e5)}`,
    *order() {
      for (;;) yield ready[0];
    },
  });
  const trace = under(lifo(account));
  expect(firstLine(trace)).toMatch(/runs \(<\/script>\\u001b\[2J\\u000ax{150,200}…\). Ready: b and 1 more$/);
  expect(toHtml(trace).match(/<\/script>/g)).toHaveLength(2);
});

test('a long Queue is not sorted at each switch', () => {
  const sorts = vi.spyOn(Queue.prototype, Symbol.iterator);
  const trace = traced({ threads: [job('t', 1, { count: 50 })] }, ['-sched=fifo']);
  expect(sorts).not.toHaveBeenCalled();
  expect(firstLine(trace)).toContain('Ready: t-2, t-3, t-4, t-5, t-6, t-7, t-8, t-9 and 41 more');
  sorts.mockRestore();
});

test("a priority that was earned is no loan, even if it matches a waiter's", () => {
  const aging = defineScheduler({
    name: 'aging',
    create(host) {
      const ready = [];
      return {
        enqueue: (thread) => ready.push(thread),
        pick: () => ready.shift(),
        tick: (running) => host.ticks === 6 && host.setPriority(running, 30),
      };
    },
  });
  const trace = under(aging, { threads: inversion.threads.slice(0, 2) });
  expect(imported(trace).arrows.map(({ name }) => name)).toEqual(['wake-up']);
});

test('with reasons: false the scheduler is not asked, and none is claimed', () => {
  const reason = vi.fn(() => 'newest');
  const kernel = defineKernel({ schedulers: [lifo(() => ({ reason }))] }).boot();
  const trace = record(kernel, { reasons: false });
  kernel.run(defineWorkload({ threads }).program);
  expect(reason).not.toHaveBeenCalled();
  expect(firstLine(trace)).toContain("c runs (lifo's pick of 3)");
});
