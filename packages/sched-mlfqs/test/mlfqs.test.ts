import { defineKernel } from '@pintos-ts/kernel-core';
import { expect, test } from 'vitest';
import { decayed, decayFactor, nextLoadAvg } from '../src/formulas.js';
import { mlfqs } from '../src/index.js';

const printedBy = (main, flags = [], options = {}) =>
  defineKernel({ schedulers: [mlfqs()] })
    .boot(flags, options)
    .run(main).printed;

test("a blocked thread's recent_cpu decays, and its priority recovers", () => {
  const printed = printedBy(function* ({ thread, cpu, timer, print }) {
    yield* cpu.compute(96);
    print(`${thread.getRecentCpu()} ${thread.getPriority()}`);
    yield* timer.sleep(8);
    print(`${thread.getRecentCpu()} ${thread.getPriority()}`);
  });
  expect(printed).toEqual(['9600 39', '0 63']);
});

test('creating a thread whose nice gives it a higher priority yields', () => {
  const printed = printedBy(function* ({ thread, print }) {
    function* greet() {
      print(`${thread.current().name} ${thread.getPriority()}`);
    }
    yield* thread.setNice(10);
    yield* thread.create('humble', greet, { nice: 15, priority: 63 });
    yield* thread.create('keen', greet, { nice: 5 });
    yield* thread.setPriority(0);
    yield* greet();
  });
  expect(printed).toEqual(['keen 53', 'main 43']);
});

test('recent_cpu above 1,311 still reads right times 100', () => {
  const printed = printedBy(
    function* ({ thread, cpu, print }) {
      yield* cpu.compute(1999);
      print(`${thread.getRecentCpu()}`);
      yield* cpu.compute(40_000);
      print(`${thread.getRecentCpu()}`);
    },
    [],
    { frequency: 1000 },
  );
  let [load, recent] = [0n, 0n];
  const model = [];
  for (let tick = 1; tick <= 41_999; tick++) {
    recent += 16384n;
    if (tick % 1000 === 0) {
      load = (59n * load + 16384n) / 60n;
      recent = (((2n * load * 16384n) / (2n * load + 16384n)) * recent) / 16384n;
    }
    if (tick === 1999 || tick === 41_999) model.push(`${(recent * 100n + 8192n) / 16384n}`);
  }
  expect(printed).toEqual(model);
  expect(Number(printed[1])).toBeGreaterThan(131_100);
});

test.each([
  [[], ['0 0', '3 0']],
  [['-inherit'], ['7 1000', '3 1000']],
])('what a new thread starts with under %j', (flags, expected) => {
  const printed = printedBy(function* ({ thread, cpu, timer, print }) {
    function* report() {
      print(`${thread.getNice()} ${thread.getRecentCpu()}`);
    }
    yield* thread.setNice(7);
    yield* cpu.compute(10);
    for (const options of [{}, { nice: 3 }]) {
      yield* thread.create('child', report, options);
      yield* timer.sleep(1);
    }
  }, flags);
  expect(printed).toEqual(expected);
});

test('intermediates never wrap, and stored values saturate', () => {
  const max = 2 ** 31 - 1;
  expect(nextLoadAvg(3000 * 16384, 3000)).toBe(3000 * 16384);
  expect(nextLoadAvg(max, 1_000_000)).toBe(max);
  expect(decayFactor(max)).toBe(16383);
  expect(decayed(max, 16383, 20)).toBe(max);
  expect(decayed(-3, 8192, 0)).toBe(-1);
});

test('on several CPUs load_avg counts every running thread, once a second, and each is charged before the decay', () => {
  const program = {
    arrivals: ({ cpu, thread, print }) =>
      ['a', 'b', 'c'].map((name) => ({
        name,
        *body() {
          yield* cpu.compute(100);
          print(`${thread.getLoadAvg()} ${thread.getRecentCpu()}`);
        },
      })),
  };
  // The load is 3/60, so 100 ticks decay by 0.1/1.1.
  expect(printedBy(program, [], { cpus: 4 })).toEqual(['5 909', '5 909', '5 909']);
});

test('the cost of a switch is no recent_cpu, so threads get on however high it is; it counts as load', () => {
  const arrivals = ({ cpu, thread, print }) =>
    ['a', 'b'].map((name) => ({
      name,
      *body() {
        print(`${thread.getRecentCpu()} ${thread.getLoadAvg()}`);
        yield* cpu.compute(20);
      },
    }));
  const kernel = defineKernel({ schedulers: [mlfqs()] }).boot([], { switchCost: 100, timeLimit: 100 });
  expect(kernel.run({ arrivals })).toMatchObject({ outcome: 'finished', printed: ['0 0', '0 3'] });
});
