import { expect, test } from 'vitest';
import { defineKernel, explained } from '../src/index.js';
import { build, roundRobin, run } from './support.js';

test.each([1e-12, 4e-10, Number.MIN_VALUE])('a slice of %d lasts one step of the clock', (tiny) => {
  let slices = 0;
  const scheduler = roundRobin(() => ({ sliceClock: 'cpu', slice: () => (slices++ === 0 ? tiny : 5) }));
  const kernel = defineKernel({ schedulers: [scheduler] }).boot();
  const times = [];
  kernel.on('switch', ({ time }) => times.push(time));
  kernel.run({ arrivals: ({ cpu }) => ['a', 'b'].map((name) => ({ name, body: () => cpu.compute(1) })) });
  expect(times).toEqual([0, 1e-9, 1.000000001, 2]);
});

test('an unknown option draws one warning, and changes nothing', () => {
  const program = (options) =>
    function* ({ thread, cpu }) {
      for (const name of 'ab') yield* thread.create(name, () => cpu.compute(1), options);
    };
  const heard = [];
  const kernel = build.boot().on('warning', ({ message }) => heard.push(message));
  const { warnings, ...rest } = kernel.run(program({ prority: 40, tickets: 5 }));
  expect(warnings).toEqual([
    'thread.create(): the kernel ignores the option "prority". Did you mean "priority"?',
    'thread.create(): the kernel ignores the option "tickets". Values for a scheduler go in "params".',
  ]);
  expect(heard).toEqual(warnings);
  expect(rest).toEqual(run(program({})));
  expect(run({ arrivals: () => [{ name: 'a', *body() {}, arrival: 3 }] }).warnings).toHaveLength(1);
});

test("a panic shows all the user's frames, and no others", () => {
  function inner() {
    throw new Error('mine');
  }
  function* middle() {
    inner();
  }
  const { frame, frames, report } = run(function* outer() {
    yield* middle();
  });
  expect(frames.map((line) => line.split(' ')[0])).toEqual(['inner', 'middle', 'outer']);
  expect(frame).toBe(frames[0]);
  expect(report.split('\n').slice(2)).toEqual(frames.map((line) => `  at ${line}`));
});

test('reasons go with pick, so a wrapper that replaces it has none', () => {
  const explanation = { reason: () => 'mine' };
  const inner = roundRobin((_, ready) => ({ pick: explained(() => ready.pop(), explanation) }));
  const wrapped = (change) =>
    defineKernel({
      schedulers: [{ name: 'outer', create: (host) => change(inner.create(host)) }],
    }).boot().explanation;
  expect(wrapped((hooks) => ({ ...hooks, slice: () => 8 }))).toBe(explanation);
  expect(wrapped((hooks) => ({ ...hooks, pick: () => hooks.pick() }))).toBeUndefined();
});

test('a plugin refuses its flags in its own words, with an error named BootError', () => {
  const picky = roundRobin(() => {
    throw Object.assign(new Error('-a and -b disagree'), { name: 'BootError' });
  });
  expect(() => defineKernel({ schedulers: [picky] }).boot()).toThrow(/^-a and -b disagree$/);
});
