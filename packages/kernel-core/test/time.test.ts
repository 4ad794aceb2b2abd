import { expect, test } from 'vitest';
import { defineKernel } from '../src/index.js';
import { bootOn, build, probe, roundRobin, run, switchesOf, withProbe } from './support.js';

const jobs = (...specs) => ({
  arrivals: ({ cpu }) => specs.map(([name, ticks, at]) => ({ name, at, body: () => cpu.compute(ticks) })),
});

test('a 4-tick job with a 4-tick slice finishes at 4', () => {
  expect(switchesOf(build.boot(), jobs(['a', 4], ['b', 1]))).toEqual(['0 a (idle)', '4 b (exited)', '5 idle (exited)']);
});

test('the held switch happens when the thread next wants the CPU', () => {
  const { printed } = run(function* ({ thread, cpu, timer, print }) {
    yield* thread.create('other', () => cpu.compute(1));
    yield* cpu.compute(4);
    print(`${timer.now()}`);
    yield* cpu.compute(1);
    print(`${timer.now()}`);
  });
  expect(printed).toEqual(['4', '6']);
});

test('a held switch does not break into a stretch with interrupts off', () => {
  const switches = switchesOf(build.boot(), function* ({ thread, cpu, intr }) {
    yield* thread.create('other', function* () {});
    yield* cpu.compute(4);
    yield* intr.disable();
    yield* cpu.compute(0.5);
    yield* intr.enable();
  });
  expect(switches[1]).toBe('4.5 other (slice)');
});

test('arrivals, then sleepers, then the preempted thread', () => {
  const switches = switchesOf(build.boot(), {
    arrivals: ({ timer, cpu }) => [
      { name: 'sleeper', body: () => timer.sleep(4) },
      { name: 'hog', body: () => cpu.compute(5) },
      { name: 'late', at: 4, body: function* () {} },
    ],
  });
  expect(switches.slice(2, 5)).toEqual(['4 late (slice)', '4 sleeper (exited)', '4 hog (exited)']);
});

test('with interrupts off one timer interrupt is kept and the rest are lost', () => {
  const { printed, stats } = run(function* ({ intr, cpu, timer, print }) {
    const old = yield* intr.disable();
    yield* cpu.compute(5.5);
    print(`${old} ${intr.getLevel()} ${timer.ticks()}`);
    print(`${yield* intr.setLevel(old)} ${intr.getLevel()} ${timer.ticks()}`);
  });
  expect(printed).toEqual(['on off 0', 'off on 1']);
  expect(stats).toEqual({ time: 5.5, ticks: 1, idleTicks: 0, kernelTicks: 1 });
});

test('a thread gets its own interrupt level back, and unblock does not preempt', () => {
  const { printed } = run(function* ({ thread, intr, print }) {
    const main = thread.current();
    yield* thread.create('waker', function* () {
      thread.unblock(main);
      print(`waker ${intr.getLevel()}`);
    });
    yield* intr.disable();
    yield* thread.block();
    print(`main ${intr.getLevel()}`);
  });
  expect(printed).toEqual(['waker on', 'main off']);
});

test.each([
  ['msleep', 25, { time: 2, idleTicks: 2 }],
  ['usleep', 2500, { time: 0.25, idleTicks: 0 }],
  ['nsleep', 1, { time: 1e-7 }],
  ['sleep', -3, { time: 0 }],
  ['sleep', 900_000_000, { time: 9e8, idleTicks: 9e8 }],
])('%s(%d)', (call, amount, stats) => {
  expect(run(({ timer }) => timer[call](amount)).stats).toMatchObject(stats);
});

test('an interrupt between ticks ends a spin, charges no tick and wakes threads', () => {
  const { printed, stats } = withProbe.boot().run(function* ({ port, intr, sync, cpu, timer, print }) {
    const bus = port(probe);
    const done = sync.semaphore(0);
    intr.register(probe.line, () => {
      print(`handler ${intr.context()} ${intr.getLevel()} ${done.tryDown()}`);
      done.up();
    });
    bus.after(0.25, bus.raise);
    yield* cpu.spin();
    yield* done.down();
    print(`${timer.now()}`);
    bus.after(0.5, bus.raise);
    yield* done.down();
  });
  expect(printed).toEqual(['handler true off false', '0.25', 'handler true off false']);
  expect(stats).toMatchObject({ time: 0.75, ticks: 0 });
});

test('yieldOnReturn switches when the handler returns', () => {
  const switches = switchesOf(withProbe.boot(), function* ({ port, intr, thread, cpu }) {
    intr.register(probe.line, intr.yieldOnReturn);
    port(probe).after(1.5, port(probe).raise);
    yield* thread.create('other', function* () {});
    yield* cpu.compute(3);
  });
  expect(switches[1]).toBe('1.5 other (interrupt)');
});

test('a tick hook is called as a method, and null stands for none', () => {
  const receivers = [];
  function tick() {
    receivers.push(this.tick);
  }
  for (const hooks of [{ tick }, { tick: null }]) {
    const kernel = defineKernel({ schedulers: [roundRobin(() => hooks)] }).boot();
    expect(kernel.run(({ cpu }) => cpu.compute(2)).outcome).toBe('finished');
  }
  expect(receivers).toEqual([tick, tick]);
});

test.each([{}, { tick() {} }])('a spin ends at the very next tick, under hooks %o', (hooks) => {
  const { printed } = bootOn(1, () => hooks).run(function* ({ cpu, timer, print }) {
    for (let turn = 0; turn < 3; turn++) {
      yield* cpu.spin();
      print(timer.now());
    }
  });
  expect(printed).toEqual(['1', '2', '3']);
});
