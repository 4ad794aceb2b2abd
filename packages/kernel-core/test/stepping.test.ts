import fc from 'fast-check';
import { expect, test } from 'vitest';
import { build, busyProgram, run } from './support.js';

test('two kernels stepped alternately do not disturb each other', () => {
  fc.assert(
    fc.property(fc.integer({ min: 1, max: 9 }), fc.nat(), (stride, seed) => {
      const flags = [`-jitter=${seed}`];
      const [first, second] = [build.boot(), build.boot(flags)];
      first.start(busyProgram);
      second.start(busyProgram);
      while (!first.result || !second.result) {
        first.step(stride);
        second.step();
      }
      expect(first.result).toEqual(run(busyProgram));
      expect(second.result).toEqual(build.boot(flags).run(busyProgram));
    }),
    { seed: 4, numRuns: 20 },
  );
});

test('stepTo stops at the tick, and the kernel can be inspected there', () => {
  const kernel = build.boot();
  kernel.start(({ timer }) => timer.sleep(1000));
  expect(kernel.stepTo(400)).toBeUndefined();
  expect([kernel.now, kernel.running.name]).toEqual([400, 'idle']);
  expect(kernel.threads().map(({ name, status, wakeTick }) => [name, status, wakeTick])).toEqual([
    ['main', 'blocked', 1000],
  ]);
  expect(kernel.stepTo(5000).stats.ticks).toBe(1000);
});

test('a kernel runs one program, and is stepped only from outside', () => {
  const kernel = build.boot();
  expect(() => kernel.step()).toThrow('start(program)');
  expect(kernel.run(() => kernel.step()).message).toContain('from its own thread');
  expect(() => kernel.run(busyProgram)).toThrow('boot another');
});

test('events tell the whole story, until they are turned off', () => {
  const kernel = build.boot();
  const seen = [];
  for (const name of ['create', 'switch', 'block', 'wake', 'exit', 'priority', 'acquire', 'release', 'halt']) {
    kernel.on(name, ({ time }) => seen.push(`${name}@${time}`));
  }
  const muted = () => seen.push('muted');
  kernel.on('switch', muted).off('switch', muted);
  kernel.run(function* ({ sync, timer, thread }) {
    const lock = sync.lock();
    yield* lock.acquire();
    yield* timer.sleep(2);
    yield* thread.setPriority(5);
    yield* lock.release();
  });
  expect(seen.join(' ')).toBe(
    'create@0 switch@0 acquire@0 block@0 switch@0 wake@2 switch@2 priority@2 release@2 exit@2 halt@2',
  );
  expect(() => kernel.on('swich', muted)).toThrow('there is no event "swich"');
});

test('a listener that calls the kernel gets an error, and the schedule stands', () => {
  const kernel = build.boot();
  const meddle = ({ lock }) => {
    kernel.off('release', meddle);
    lock.tryAcquire();
  };
  kernel.on('release', meddle);
  expect(() => kernel.run(busyProgram)).toThrow('may only watch');
  expect(kernel.step(Infinity)).toEqual(run(busyProgram));
});

test("a thread's body may return any iterable", () => {
  const { outcome, printed } = build.boot().run(function* ({ thread, cpu, timer, print }) {
    const wrapped = () => ({ [Symbol.iterator]: () => cpu.compute(2)[Symbol.iterator]() });
    for (const body of [() => [], () => cpu.compute(1), wrapped]) yield* thread.join(yield* thread.create('t', body));
    print(timer.now());
  });
  expect([outcome, printed]).toEqual(['finished', ['3']]);
});
