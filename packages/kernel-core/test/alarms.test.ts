import { expect, test } from 'vitest';
import { build, run, switchesOf } from './support.js';

test('intr.after interrupts whoever runs, with no device', () => {
  const switches = switchesOf(build.boot(), function* ({ thread, cpu, intr }) {
    yield* thread.create('other', () => cpu.compute(1));
    intr.after(0.25, () => intr.yieldOnReturn());
    intr.after(0.125, () => intr.yieldOnReturn())();
    yield* cpu.compute(2);
  });
  expect(switches).toEqual(['0 main (idle)', '0.25 other (interrupt)', '1.25 main (exited)']);
});

test('an alarm waits for interrupts to come on, and can be cancelled until then', () => {
  const { printed } = run(function* ({ cpu, intr, timer, print }) {
    yield* intr.disable();
    intr.after(0, () => print(`kept ${timer.now()} ${intr.context()}`));
    const cancel = intr.after(1, () => print('cancelled'));
    yield* cpu.compute(2.5);
    cancel();
    yield* intr.enable();
  });
  expect(printed).toEqual(['kept 2.5 true']);
});

test('sleepUntil wakes at the exact time, after the arrivals of that instant', () => {
  const { printed } = run({
    arrivals: ({ timer, print }) => [
      {
        name: 'sleeper',
        *body() {
          for (const time of [0.3, 0.1, 2, 1e6 + 0.5]) {
            yield* timer.sleepUntil(time);
            print(`${timer.now()}`);
          }
        },
      },
      ...[0.3, 2].map((at) => ({
        name: 'new',
        at,
        *body() {
          print('arrived');
        },
      })),
    ],
  });
  expect(printed).toEqual(['arrived', '0.3', '0.3', 'arrived', '2', '1000000.5']);
});

test.each([-1, NaN, '3', Infinity])('a time of %s is a misuse', (time) => {
  expect(run(({ timer }) => timer.sleepUntil(time))).toMatchObject({ cause: 'misuse' });
  expect(
    run(function* ({ intr }) {
      intr.after(time, () => {});
    }),
  ).toMatchObject({ cause: 'misuse' });
});

test('an arrival or a sleep that is far ahead ends at its very instant', () => {
  const kernel = build.boot();
  const times = [];
  kernel.run({
    arrivals: ({ cpu, timer }) =>
      [0.123456789, 3e6 + 0.5].map((at) => ({
        name: 'far',
        at,
        *body() {
          times.push(timer.now());
          yield* cpu.compute(2e-9);
          yield* timer.sleepUntil(2e6 + 0.5);
          times.push(timer.now());
        },
      })),
  });
  expect(times).toEqual([0.123456789, 2e6 + 0.5, 3e6 + 0.5, 3e6 + 0.500000002]);
});

test('setParams copies what it is given, and keeps the rest whatever its name', () => {
  const seen = [];
  build
    .boot()
    .on('params', ({ thread }) => seen.push(thread.params))
    .run(function* ({ thread }) {
      const given = { a: 1 };
      thread.setParams(given);
      given.a = 2;
      thread.setParams({ a: 3, toString: 4 });
      thread.setParams(given);
      yield* thread.yield();
    });
  expect(seen).toEqual([{ a: 1 }, { a: 3, toString: 4 }, { a: 2, toString: 4 }]);
});

test('setParams changes one thread, even if others share its params', () => {
  const params = { a: 1, b: 2 };
  const seen = [];
  const kernel = build.boot().on('params', ({ thread }) => seen.push(thread.params));
  kernel.run({
    arrivals: ({ thread }) => [
      {
        name: 't',
        params,
        *body() {
          thread.setParams({ b: 3 });
        },
      },
    ],
  });
  expect([seen, params]).toEqual([[{ a: 1, b: 3 }], { a: 1, b: 2 }]);
});

test('arrivals that say inOrder are asked for one at a time, and held to it', () => {
  const asked = [];
  const { outcome, message } = run({
    inOrder: true,
    *arrivals({ timer }) {
      for (const at of [0, 2, 2, 4.5, 3]) {
        asked.push(timer.now());
        yield { name: `at ${at}`, at, *body() {} };
      }
    },
  });
  expect(asked).toEqual([0, 0, 2, 2, 4.5]);
  expect([outcome, message]).toEqual(['panic', 'the arrivals say inOrder, but "at 3" comes after one at 4.5']);
});
