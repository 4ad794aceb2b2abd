import { describe, expect, test } from 'vitest';
import { bootOn, computes, inTurn, jobs, run, scripts } from './support.js';

const lines = ({ report }) => report.split('\n');
const stuck = (k) => k.sync.semaphore(0, 's').down();

describe('a timeout', () => {
  const share = ({ sync }) => ({ lock: sync.lock('l'), guard: sync.lock('g') });
  const program = scripts(
    {
      sleeper: inTurn(
        (k) => k.lock.acquire(),
        (k) => k.timer.sleep(500),
      ),
      locker: (k) => k.lock.acquire(),
      timed: (k) => k.sync.semaphore(0, 's').downWithin(99.5),
      waiter: inTurn(
        (k) => k.guard.acquire(),
        (k) => k.sync.condition('c').wait(k.guard),
      ),
      joiner: (k) => k.thread.join(k.thread.all()[0]),
      blocker: inTurn(
        (k) => k.intr.disable(),
        (k) => k.thread.block(),
      ),
      runner: computes(99),
      next: computes(99),
    },
    {},
    share,
  );

  test('says in words what each thread was doing', () => {
    expect(lines(run(program, { timeLimit: 0.02 }))).toEqual([
      'TIMEOUT at tick 2: the limit of 0.02 simulated seconds has passed.',
      '  "sleeper" sleeps until tick 500',
      '  "locker" waits for lock "l", held by "sleeper"',
      '  "timed" waits for semaphore "s" until tick 99.5',
      '  "waiter" waits for condition "c"',
      '  "joiner" waits for "sleeper" to exit',
      '  "blocker" is in thread.block()',
      '  "runner" is running',
      '  "next" is ready',
    ]);
  });

  test('and as data, with no field that does not apply', () => {
    const holder = { id: 1, name: 'sleeper', exited: false };
    expect(run(program, { timeLimit: 0.02 }).threads).toStrictEqual([
      { id: 1, name: 'sleeper', status: 'blocked', wakeTick: 500 },
      { id: 2, name: 'locker', status: 'blocked', waitingOn: { kind: 'lock', name: 'l' }, holder },
      { id: 3, name: 'timed', status: 'blocked', waitingOn: { kind: 'semaphore', name: 's' }, wakeTick: 99.5 },
      { id: 4, name: 'waiter', status: 'blocked', waitingOn: { kind: 'condition', name: 'c' } },
      { id: 5, name: 'joiner', status: 'blocked', waitingOn: { kind: 'condition', name: 'end of sleeper' }, holder },
      { id: 6, name: 'blocker', status: 'blocked' },
      { id: 7, name: 'runner', status: 'running' },
      { id: 8, name: 'next', status: 'ready' },
    ]);
  });

  test('comes at the first whole tick past the limit, at any frequency, and with interrupts off', () => {
    expect(run(computes(99), { timeLimit: 0.025 }).stats.time).toBe(3);
    expect(run(computes(99), { timeLimit: 0.07 }).stats.time).toBe(7);
    expect(run(computes(99), { timeLimit: 1, frequency: 19 }).stats.time).toBe(19);
    expect(
      run(
        inTurn((k) => k.intr.disable(), computes(99)),
        { timeLimit: 0.05 },
      ).stats,
    ).toMatchObject({ time: 5, ticks: 0 });
  });

  test('of calls allows exactly the limit, and cannot be caught', () => {
    const polls = (count) =>
      function* ({ timer }) {
        try {
          for (let i = 0; i < count; i++) timer.ticks();
        } catch {
          // The run is over all the same.
        }
      };
    expect(run(polls(1000), { callLimit: 1000 }).outcome).toBe('finished');
    expect(lines(run(polls(1001), { callLimit: 1000 }))).toEqual([
      'TIMEOUT at tick 0: 1,000 kernel calls were made with no time passing. A polling loop needs yield* cpu.spin().',
      '  "main" is running',
    ]);
  });
});

describe('a deadlock', () => {
  test('with no cycle lists the threads, in place of the line that says all is complete', () => {
    const result = run(inTurn(computes(1.5), stuck));
    expect(result.cycle).toEqual([]);
    expect(result.output.split('\n').slice(4)).toEqual([
      'DEADLOCK at tick 1.5: every thread is blocked, and nothing can wake one.',
      '  "main" waits for semaphore "s"',
      ...['Timer: 1 ticks', 'Thread: 0 idle ticks, 1 kernel ticks, 0 user ticks', 'Powering off...', ''],
    ]);
  });

  /** Each thread joins the one whose index it is given. */
  const joining = (targets) =>
    scripts(Object.fromEntries(targets.map((target, i) => [`t${i}`, (k) => k.thread.join(k.thread.all()[target])])));

  test('leaves out of its cycle the threads that only lead to it', () => {
    expect(run(joining([1, 2, 3, 2])).cycle.map(({ name }) => name)).toEqual(['t2', 't3']);
  });

  test('finds no cycle where two threads wait for the same one', () => {
    const joins = (k) => k.thread.join(k.thread.all()[0]);
    expect(run(scripts({ stuck, a: joins, b: joins }))).toMatchObject({ outcome: 'deadlock', cycle: [] });
  });

  test('lists forty threads in words, and all of them as data', () => {
    const ring = (size) => run(joining(Array.from({ length: size }, (_, i) => (i + 1) % size)));
    expect(lines(ring(40))).toHaveLength(42);
    const result = ring(43);
    expect(lines(result).slice(40, 42)).toEqual(['  "t39" waits for "t40" to exit', '  (and 3 more)']);
    expect(lines(result)[42]).toMatch(/"t39" -> \(and 3 more\) -> "t0"$/);
    expect([result.threads.length, result.cycle.length]).toEqual([43, 43]);
  });

  test.each([
    ['a sleeper', { other: (k) => k.timer.sleep(7) }, {}],
    ['an alarm', { other: (k) => (k.intr.after(7, () => {}), []) }, {}],
    ['an arrival', { other: () => [] }, { other: { at: 7 } }],
  ])('is not declared while %s is to come', (_, bodies, options) => {
    for (const cpus of [1, 2]) {
      expect(bootOn(cpus).run(scripts({ stuck, ...bodies }, options))).toMatchObject({
        outcome: 'deadlock',
        stats: { time: 7 },
      });
    }
  });

  test('is not put off by an alarm that was cancelled, or by a timed wait that is over', () => {
    const waiter = inTurn(
      (k) => (k.intr.after(50, () => {})(), k.lock.acquire()),
      (k) => k.condition.waitWithin(k.lock, 99),
      stuck,
    );
    const signaller = inTurn(
      (k) => k.lock.acquire(),
      (k) => k.condition.signal(k.lock),
      (k) => k.lock.release(),
    );
    const share = ({ sync }) => ({ lock: sync.lock(), condition: sync.condition() });
    expect(run(scripts({ waiter, signaller }, {}, share))).toMatchObject({ outcome: 'deadlock', stats: { time: 0 } });
  });
});

describe('a lost thread', () => {
  test('is the one that is ready, not the first', () => {
    const drops = (_, ready) => ({ enqueue: (thread) => thread.name === 'b' || ready.push(thread) });
    expect(bootOn(1, drops).run(scripts({ a: stuck, b: computes(1) })).message).toBe(
      'pick() of scheduler "plain" returned nothing while "b" is ready: enqueue() or pick() has lost it',
    );
  });

  test('on several CPUs is not lost while a sleeper may change things, up to the limit', () => {
    const drops = (_, ready) => ({ enqueue: (thread) => thread.name === 'b' || ready.push(thread) });
    const program = scripts({ a: (k) => k.timer.sleep(30), b: computes(1) });
    expect(bootOn(2, drops).run(program).stats.time).toBe(30);
    expect(bootOn(2, drops, { idleLimit: 10 }).run(program).stats.time).toBe(10);
  });

  test('has its wait counted from the next whole tick, and afresh after any thread has run', () => {
    const drops = (_, ready) => ({ enqueue: (thread) => thread.name === 'b' || ready.push(thread), tick() {} });
    const lostAt = (a) => bootOn(2, drops, { idleLimit: 10 }).run(scripts({ a, b: computes(1) })).stats.time;
    expect([lostAt(computes(0.5)), lostAt((k) => k.timer.sleep(8))]).toEqual([11, 18]);
  });

  test('on one CPU, is picked at the very tick at which the scheduler relents', () => {
    const hooks = (host, ready) => (
      host.after(50, () => {}),
      { tick() {}, pick: () => (host.ticks < 3 ? undefined : ready.pop()) }
    );
    expect(bootOn(1, hooks).run(jobs({ a: 1 })).stats.time).toBe(4);
  });
});

describe('a panic', () => {
  const throws = (error) => () => {
    throw error;
  };

  test.each([
    [new Error('two\nlines'), ['  two', '  lines']],
    ['words', ['  words']],
    [null, ['  null']],
    [undefined, ['  undefined']],
    [{ message: 7, stack: 7 }, ['  7']],
    [Object.create(null), ['  a value that cannot be printed']],
  ])('shows what was thrown: %o', (error, message) => {
    const result = run(scripts({ first: computes(1.5), thrower: throws(error) }));
    expect(lines(result).filter((line) => !line.startsWith('  at '))).toEqual([
      'Kernel PANIC at tick 1.5 in thread "thrower": uncaught error',
      ...message,
    ]);
    expect(result.method).toBeUndefined();
  });

  test("says when it is the scheduler's", () => {
    expect(lines(bootOn(1, () => ({ slice: () => 0 })).run(computes(1)))[0]).toBe(
      'Kernel PANIC at tick 0 in thread "main": broken scheduler contract',
    );
  });

  test('keeps the first cause, whatever is thrown or called after it', () => {
    const result = run(function* ({ cpu, print }) {
      try {
        yield* cpu.compute(-1);
      } catch {
        print('too late');
      }
    });
    expect(result).toMatchObject({
      message: expect.stringContaining('got -1'),
      printed: [],
      error: { name: 'KernelMisuse' },
    });
  });

  test('stops a handler that caught it from going on to the next', () => {
    const seen = [];
    const { cause } = run(function* ({ intr, cpu }) {
      intr.after(1, () => expect(() => cpu.compute(1)).toThrow());
      intr.after(1, () => seen.push('next'));
      yield* cpu.compute(2);
    });
    expect([cause, seen]).toEqual(['misuse', []]);
  });

  describe('blames the frames', () => {
    const framesIn = (...stack) => run(throws({ message: 'm', stack: stack.join('\n') })).frames;

    test("that are neither Node's nor a library's", () => {
      expect(
        framesIn(
          'Error: a message with /a/place.js:1:1',
          '    at lib (/app/node_modules/lib/index.js:10:20)',
          '    at mine (/app/mine.js:12:34)',
          '    at Array.map (<anonymous>)',
          '    at emit (node:events:1:1)',
          '    at node:internal/main:1:1',
          '    at /app/anonymous.js:5:6',
        ),
      ).toEqual(['mine (/app/mine.js:12:34)', '/app/anonymous.js:5:6']);
    });

    test("or else the first of a library's", () => {
      const frames = ['a (/node_modules/a.js:1:1)', 'b (/node_modules/b.js:1:1)'];
      expect(framesIn(...frames.map((frame) => `    at ${frame}`))).toEqual([frames[0]]);
    });

    test("in Firefox's and Safari's format too", () => {
      expect(framesIn('mine@https://example.org/a.js:1:2', '@blob:x:3:4', 'map@[native code]')).toEqual([
        'mine@https://example.org/a.js:1:2',
        '@blob:x:3:4',
      ]);
    });

    test("though one of the user's functions has a name that the kernel uses", () => {
      expect(framesIn('    at inKernel (/app/a.js:1:1)', '    at outer (/app/a.js:2:1)')).toHaveLength(2);
    });
  });
});

test('a finished run has an empty report, and no warnings', () => {
  expect(Object.keys(run(computes(1))).sort()).toEqual(['outcome', 'output', 'printed', 'report', 'stats']);
  expect(run({ arrivals: () => [] })).toMatchObject({ outcome: 'finished', report: '', stats: { time: 0 } });
});

test('a workload is over when its last thread exits, whatever alarms are set', () => {
  expect(run(scripts({ a: (k) => (k.intr.after(50, () => {}), k.cpu.compute(1)) })).stats.time).toBe(1);
});

test('the console counts a cost for each line, fills to the last character, and still tells listeners', () => {
  let heard = 0;
  const { printed } = bootOn(1)
    .on('print', ({ thread }) => thread && heard++)
    .run(function* ({ print }) {
      for (const line of ['x'.repeat(2 ** 26 - 64), '', '']) print(line);
    });
  expect([printed.slice(1), heard]).toEqual([['', '(1 more lines went only to listeners)'], 3]);
});
