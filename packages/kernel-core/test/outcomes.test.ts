import { assert, expect, test } from 'vitest';
import { defineKernel } from '../src/index.js';
import { build, roundRobin, run } from './support.js';

test("the console has PintOS's lines, and main's return powers off whatever else lives", () => {
  const result = build.boot(['-q']).run(function* ({ thread, cpu, timer, print }) {
    yield* timer.sleep(2);
    yield* thread.create('endless', () => cpu.compute(1e9));
    yield* cpu.compute(1);
    print('hello');
  }, 'demo');
  expect(result.output.split('\n')).toEqual([
    'Kernel command line: -q run demo',
    'Pintos booting with 4,194,304 kB RAM...',
    'Boot complete.',
    "Executing 'demo':",
    'hello',
    "Execution of 'demo' complete.",
    'Timer: 3 ticks',
    'Thread: 2 idle ticks, 1 kernel ticks, 0 user ticks',
    'Powering off...',
    '',
  ]);
});

test('a deadlock names who waits on what, the holders, a dead one too, and the cycle', () => {
  const result = run({
    arrivals({ sync, thread }) {
      const [a, b, c] = ['a', 'b', 'c'].map((name) => sync.lock(name));
      function* both(first, second) {
        yield* first.acquire();
        yield* thread.yield();
        yield* second.acquire();
      }
      return [
        { name: 'gone', body: () => c.acquire() },
        { name: 'orphan', body: () => c.acquire() },
        { name: 'left', body: () => both(a, b) },
        { name: 'right', body: () => both(b, a) },
        { name: 'hopeful', body: () => sync.semaphore(0, 's').down() },
      ];
    },
  });
  expect(result.cycle.map(({ name }) => name)).toEqual(['left', 'right']);
  expect(result.report.split('\n').slice(1)).toEqual([
    '  "orphan" waits for lock "c", held by "gone", which has exited',
    '  "left" waits for lock "b", held by "right"',
    '  "right" waits for lock "a", held by "left"',
    '  "hopeful" waits for semaphore "s"',
    '  Cycle: "left" -> "right" -> "left"',
  ]);
});

test('the time limit says what each thread was doing, and a run may end right on it', () => {
  const sleepFor = (ticks) => run(({ timer }) => timer.sleep(ticks), { timeLimit: 1.1 });
  expect(sleepFor(110).outcome).toBe('finished');
  expect(sleepFor(500)).toMatchObject({ outcome: 'timeout', limit: 'time', stats: { ticks: 110 } });
  expect(sleepFor(500).output).toMatch(/TIMEOUT at tick 110.*\n {2}"main" sleeps until tick 500/);
});

test.each([false, true])('a polling loop is told to spin (yielding: %s)', (yields) => {
  const result = run(
    function* ({ timer, thread }) {
      while (timer.ticks() < 1) if (yields) yield* thread.yield();
    },
    { callLimit: 1000 },
  );
  expect(result).toMatchObject({ outcome: 'timeout', limit: 'calls' });
  expect(result.report).toContain('needs yield* cpu.spin()');
});

test('the call limit counts one instant only', () => {
  const result = run(
    function* ({ timer, cpu }) {
      while (timer.ticks() < 100) yield* cpu.spin();
    },
    { callLimit: 5 },
  );
  expect(result.outcome).toBe('finished');
});

test('the thread limit can be caught, and an exit makes room', () => {
  const { printed, output } = run(
    function* ({ thread, print }) {
      yield* thread.create('one', () => thread.exit());
      try {
        yield* thread.create('two', function* () {});
      } catch (error) {
        print(error.name);
      }
      yield* thread.yield();
      print((yield* thread.create('three', function* () {})).name);
    },
    { threadLimit: 2 },
  );
  expect(printed).toEqual(['ThreadLimitError', 'three']);
  expect(output).toContain('with 8 kB RAM');
});

test('an endless printer does not exhaust memory, and the result says what it lacks', () => {
  const line = 'x'.repeat(2 ** 24);
  const { printed } = run(function* ({ print }) {
    for (let i = 0; i < 100; i++) print(line);
  });
  expect([printed.length, printed.at(-1)]).toEqual([4, '(97 more lines went only to listeners)']);
});

const fail = () => {
  throw new Error('oops');
};

test.each([
  ['pick', 'returned nothing while "main" is ready', () => ({ enqueue() {} })],
  [
    'pick',
    'returned "main", which is blocked',
    (_, ready) => ({ enqueue: (t) => ready.push(t), pick: () => ready.peek() }),
  ],
  ['pick', 'no thread of this kernel', () => ({ pick: () => ({ status: 'ready' }) })],
  ['slice', 'returned 0', () => ({ slice: () => 0 })],
  ['slice', "unless sliceClock is 'cpu'", () => ({ slice: () => 1.5 })],
  ['tick', 'threw: oops', () => ({ tick: fail })],
  ['threadBlocked', 'threw: oops', () => ({ threadBlocked: fail })],
  ['threadCreated', 'from 0 to 63, got 99', (host) => ({ threadCreated: (t) => host.setPriority(t, 99) })],
])('a scheduler that breaks its contract in %s is named: %s', (method, message, hooks) => {
  const result = defineKernel({ schedulers: [roundRobin(hooks)] })
    .boot()
    .run(({ timer }) => timer.sleep(1));
  expect(result).toMatchObject({ outcome: 'panic', cause: 'scheduler', method });
  expect(result.message).toContain(`${method}() of scheduler "plain"`);
  expect(result.message).toContain(message);
});

test("a scheduler's fault in a call does not reach the thread's catch", () => {
  const seen = [];
  const scheduler = roundRobin(() => ({ threadBlocked: () => assert.fail('broken') }));
  const result = defineKernel({ schedulers: [scheduler] })
    .boot()
    .run(function* ({ timer }) {
      try {
        yield* timer.sleep(1);
      } catch (error) {
        seen.push(error);
      }
    });
  expect([result.cause, result.method, seen]).toEqual(['scheduler', 'threadBlocked', []]);
});

test("nor does the error of a handler that runs within the thread's call", () => {
  const seen = [];
  const result = run(function* ({ intr, cpu }) {
    yield* intr.disable();
    intr.after(0.5, () => assert.fail('broken'));
    yield* cpu.compute(1);
    try {
      yield* intr.enable();
    } catch (error) {
      seen.push(error);
    }
  });
  expect([result.cause, result.message, seen]).toEqual(['thrown', 'broken', []]);
});

test.each([
  ['loadAvg', NaN, 'getLoadAvg'],
  ['loadAvg', undefined, 'getLoadAvg'],
  ['recentCpu', '7', 'getRecentCpu'],
])('%s() may not answer %s', (method, answer, call) => {
  const result = defineKernel({ schedulers: [roundRobin(() => ({ [method]: () => answer }))] })
    .boot()
    .run(function* ({ thread }) {
      thread[call]();
    });
  expect([result.cause, result.method]).toEqual(['scheduler', method]);
});
