import { expect, test } from 'vitest';
import { cfs } from '../src/index.js';

/** One CPU with no kernel, so that ticks can come at any time. Each action returns who runs after it. `a` starts. */
function scripted() {
  const hooks = cfs().create({ plot() {} });
  const threads = {};
  let running;
  const pick = () => (running = hooks.pick())?.name;
  const giveWay = (reason) => (hooks.enqueue(running, reason), pick());
  const ask = (cause) =>
    !running ? pick() : hooks.shouldPreempt(running, cause) ? giveWay('outranked') : running.name;
  const cpu = {
    vruntime: (name) => threads[name].data.vruntime,
    create(name, nice = 0) {
      const thread = (threads[name] = { id: Object.keys(threads).length + 1, name, nice });
      thread.data = hooks.threadCreated(thread);
      hooks.enqueue(thread, 'created');
      return ask('create');
    },
    work: (ticks) => hooks.charge(running, ticks),
    tickAfter: (ticks) => (cpu.work(ticks), hooks.tick(running), ask('tick')),
    yield: () => giveWay('yielded'),
    block: () => (hooks.threadBlocked(running), pick()),
    wake: (name, cause = 'wake') => (hooks.enqueue(threads[name], 'woken'), ask(cause)),
    setNice: (nice) => ((running.nice = nice), hooks.niceChanged(running), ask('priority')),
    withdraw: (name) => hooks.withdraw(threads[name]),
    order: () => [...hooks.pick.explanation.order()].map(({ name }) => name).join(''),
  };
  cpu.create('a');
  return cpu;
}

test('equals take turns of four ticks, which end only at a tick', () => {
  const cpu = scripted();
  cpu.create('b');
  expect([3.9, 0.1, 3, 3, 4].map(cpu.tickAfter).join('')).toBe('abbab');
});

test.each([
  [-20, 88761],
  [-1, 1277],
  [5, 335],
  [19, 15],
  [20, 15],
])('nice %d weighs %d', (nice, weight) => {
  const cpu = scripted();
  cpu.setNice(nice);
  cpu.work(weight);
  expect(cpu.vruntime('a')).toBe(1024);
});

test('a turn is its share of the round by weight, and a change of nice counts at once without rescheduling', () => {
  const cpu = scripted();
  cpu.create('b');
  cpu.work(3);
  expect(cpu.setNice(5)).toBe('a');
  expect(cpu.vruntime('a')).toBe(3);
  expect(cpu.tickAfter(0)).toBe('b');
  // 8 × 1024 / (1024 + 335) is 6.028.
  expect([6.02, 0.01].map(cpu.tickAfter)).toEqual(['b', 'a']);
});

test('a tie goes to the lowest id, however the time was cut up', () => {
  const cpu = scripted();
  cpu.setNice(3);
  cpu.create('b', 3);
  for (let piece = 0; piece < 7; piece++) cpu.work(0.1);
  expect(cpu.yield()).toBe('b');
  cpu.work(0.7);
  expect([cpu.yield(), cpu.yield()]).toEqual(['a', 'a']);
});

test('a new thread starts at the minimum, which never falls, and does not preempt', () => {
  const cpu = scripted();
  cpu.create('b');
  cpu.work(3);
  expect([cpu.create('c'), cpu.vruntime('c')]).toEqual(['a', 0]);
  cpu.block();
  cpu.block();
  cpu.work(50);
  cpu.block();
  cpu.wake('a');
  cpu.create('d');
  expect([cpu.vruntime('a'), cpu.vruntime('d')]).toEqual([30, 50]);
});

test.each([
  [9, 'b', 10],
  [10, 'b', 10],
  [11, 'a', 10],
  [100, 'a', 80],
])('a sleeper at 10 wakes when the other is at %d: %s runs, and the sleeper is at %d', (other, next, vruntime) => {
  const cpu = scripted();
  cpu.create('b');
  cpu.work(10);
  cpu.block();
  cpu.work(other);
  expect([cpu.wake('a'), cpu.vruntime('a')]).toEqual([next, vruntime]);
});

test('a sleeper that a tick wakes preempts too', () => {
  const cpu = scripted();
  cpu.create('b');
  cpu.block();
  cpu.work(1);
  expect(cpu.wake('a', 'tick')).toBe('a');
});

test('a thread that is alone starts a new turn every four ticks', () => {
  const cpu = scripted();
  cpu.tickAfter(4);
  cpu.work(1);
  cpu.create('b');
  expect([1, 1, 1].map(cpu.tickAfter).join('')).toBe('aab');
});

test('the order holds as threads are withdrawn from anywhere', () => {
  const cpu = scripted();
  for (const name of 'bcdefgh') cpu.create(name);
  for (const ticks of [5, 2, 7, 2, 1, 6, 3]) {
    cpu.work(ticks);
    cpu.yield();
  }
  expect(cpu.order()).toBe('ebdgafc');
  expect(['b', 'b', 'h', 'f'].map(cpu.withdraw)).toEqual([true, false, false, true]);
  expect(cpu.order()).toBe('edgac');
});
