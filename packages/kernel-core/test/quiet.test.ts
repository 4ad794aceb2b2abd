import fc from 'fast-check';
import { expect, test } from 'vitest';
import { defineKernel } from '../src/index.js';
import { roundRobin, sharedRobin, switchesOf } from './support.js';

/** It acts on every tick, to no effect, which leaves the kernel no quiet tick to hurry through. */
const metronome = {
  name: 'metronome',
  line: 5,
  attach(bus) {
    const beat = () => bus.after(1, beat);
    beat();
  },
};

const step = fc.record({
  work: fc.oneof(
    fc.nat(250),
    fc.nat(90).map((tenths) => tenths / 10),
  ),
  rest: fc.nat(150),
  spins: fc.nat(2),
  interrupts: fc.constantFrom('on', 'on', 'on', 'off'),
});
const threads = fc.array(fc.record({ at: fc.nat(80).map((halves) => halves / 2), steps: fc.array(step) }), {
  maxLength: 4,
});
const policies = fc.record({
  sliceClock: fc.constantFrom('ticks', 'cpu'),
  slice: fc.constantFrom(1, 7, 120, Infinity),
  hearsTicks: fc.boolean(),
  preempts: fc.boolean(),
  cpus: fc.constantFrom(1, 1, 2, 3),
  switchCost: fc.constantFrom(0, 0, 2.5),
});

function story(threads, { sliceClock, slice, hearsTicks, preempts, ...options }, devices) {
  const heard = [];
  const scheduler = sharedRobin((host) => ({
    sliceClock,
    slice: () => slice,
    ...(hearsTicks && { tick: (running) => heard.push(`${host.ticks} ${host.now} ${running?.cpuTime}`) }),
    ...(preempts && { shouldPreempt: () => host.ticks % 11 === 0 }),
  }));
  const kernel = defineKernel({ schedulers: [scheduler], devices }).boot([], options);
  const switches = switchesOf(kernel, {
    arrivals: ({ cpu, timer, thread, intr, print }) =>
      threads.map(({ at, steps }, i) => ({
        name: `t${i}`,
        at,
        *body() {
          for (const { work, rest, spins, interrupts } of steps) {
            yield* intr.setLevel(interrupts);
            yield* cpu.compute(work);
            yield* intr.enable();
            yield* timer.sleep(rest);
            for (let spin = 0; spin < spins; spin++) yield* cpu.spin();
            print(`${i} ${timer.now()} ${timer.ticks()} ${thread.current().ticks} ${thread.current().cpuTime}`);
          }
        },
      })),
  });
  expect(kernel.result.outcome).toBe('finished');
  return { switches, heard: heard.join(), result: kernel.result };
}

test('hurrying through quiet ticks changes nothing', { timeout: 30_000 }, () => {
  fc.assert(
    fc.property(threads, policies, (threads, policy) => {
      expect(story(threads, policy, [])).toEqual(story(threads, policy, [metronome]));
    }),
    { seed: 2, numRuns: 150 },
  );
});

const hooks = [
  ['no tick hook', {}],
  ['a tick hook', { tick() {} }],
];
const programs = [({ cpu }) => cpu.compute(1000), ({ timer }) => timer.sleep(1000)];

test.each(hooks)('with %s, a pause and a timeout come on their tick', (_, hooks) => {
  for (const program of programs) {
    const scheduler = roundRobin(() => ({ slice: () => Infinity, ...hooks }));
    const kernel = defineKernel({ schedulers: [scheduler] }).boot([], { timeLimit: 5.55 });
    kernel.start(program);
    kernel.stepTo(333);
    expect(kernel.now).toBe(333);
    expect([kernel.step(Infinity).outcome, kernel.now]).toEqual(['timeout', 555]);
  }
});

test('a step takes at most one tick that the scheduler hears', () => {
  for (const program of programs) {
    const kernel = defineKernel({ schedulers: [roundRobin(() => ({ slice: () => Infinity, tick() {} }))] }).boot();
    kernel.start(program);
    kernel.stepTo(10);
    kernel.step(50);
    expect(kernel.now).toBe(60);
  }
});
