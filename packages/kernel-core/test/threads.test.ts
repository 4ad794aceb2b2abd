import { describe, expect, test } from 'vitest';
import { bootOn, build, computes, dispatchesOf, inTurn, jobs, run, scripts, switchesOf } from './support.js';

const says = (word) => (k) => (k.print(`${word} ${k.timer.now()}`), []);

describe('a thread', () => {
  test('has the next id, and the options that it was given, with its affinity copied', () => {
    const options = { priority: 5, nice: -3, params: { tickets: 2 }, affinity: [1] };
    let child;
    bootOn(2).run(function* ({ thread }) {
      child = yield* thread.create('child', () => [], options);
      options.affinity.push(0);
    });
    expect(JSON.parse(JSON.stringify(child))).toEqual({
      ...{ id: 2, name: 'child', status: 'ready', priority: 5, basePriority: 5, nice: -3 },
      ...{ params: { tickets: 2 }, affinity: [1], ticks: 0, cpuTime: 0 },
    });
    expect(Object.isFrozen(child.affinity)).toBe(true);
  });

  test('is idle only if it has id 0, and then has the lowest priority and is in no list', () => {
    const kernel = bootOn(1);
    kernel.start(computes(1));
    expect(kernel.running).toMatchObject({ id: 0, name: 'idle', isIdle: true, priority: 0, status: 'running', cpu: 0 });
    expect(kernel.threads()).toMatchObject([{ id: 1, name: 'main', isIdle: false }]);
  });

  test('ends on the spot at exit, and its finally blocks do not run', () => {
    const a = function* ({ thread, print }) {
      try {
        yield* thread.exit();
      } finally {
        print('finally');
      }
    };
    const b = ({ thread, print }) => (print(thread.all().map(({ name }) => name)), []);
    expect(run(scripts({ a, b })).printed).toEqual(['b']);
  });

  test('called main powers the machine off only if it is the first', () => {
    expect(run(jobs({ main: 1, other: 2 })).stats.time).toBe(3);
    expect(
      run(
        inTurn(
          (k) => k.thread.create('t', () => k.cpu.compute(5)),
          (k) => k.thread.exit(),
        ),
      ).stats.time,
    ).toBe(0);
  });

  test('past the limit is refused by name, and an arrival there is a panic', () => {
    const message = 'cannot create thread "b": the limit of 1 threads is reached';
    expect(run(({ thread }) => thread.create('b', () => []), { threadLimit: 1 }).message).toBe(message);
    expect(run(jobs({ a: 2, b: 1 }, { b: { at: 1 } }), { threadLimit: 1 })).toMatchObject({
      message,
      stats: { time: 1 },
    });
  });

  test.each([
    ['cannot be async', async function* () {}],
    ['cannot be async', () => (async function* () {})()],
    ['must be a generator function', () => 5],
  ])('whose body returns no task: %s', (words, body) => {
    expect(run(body)).toMatchObject({ message: expect.stringContaining(words), cause: 'misuse' });
  });

  test('that is async does not begin', () => {
    let hasBegun = false;
    run(async () => (hasBegun = true));
    expect(hasBegun).toBe(false);
  });
});

describe('what calls return', () => {
  test('a result goes to its own thread, across a switch, and to no later call', () => {
    const kernel = bootOn(1, () => ({ shouldPreempt: () => true }));
    const { printed } = kernel.run(function* ({ thread, intr, cpu, timer, print }) {
      const child = yield* thread.create('child', function* () {
        print(yield* intr.disable());
      });
      print(child.name);
      print(yield* cpu.compute(3));
      print(yield* intr.enable());
      print(yield* timer.sleep(1));
    });
    expect(printed).toEqual(['on', 'child', 'undefined', 'on', 'undefined']);
  });

  test('the machine: its frequency, its CPUs, and the ticks since a time', () => {
    const { printed } = bootOn(3, undefined, { frequency: 50 }).run(function* ({ timer, cpu, print }) {
      yield* cpu.compute(5.5);
      print([timer.frequency, cpu.count, timer.elapsed(2)]);
    });
    expect(printed).toEqual(['50,3,3']);
  });

  test("a semaphore's value goes up and down, and never below 0", () => {
    const { printed } = run(function* ({ sync, print }) {
      const semaphore = sync.semaphore(1);
      yield* semaphore.up();
      print(semaphore.value);
      for (let i = 0; i < 3; i++) print(`${semaphore.tryDown()} ${semaphore.value}`);
    });
    expect(printed).toEqual(['2', 'true 1', 'true 0', 'false 0']);
  });

  test('a lock is held by the current thread only for its holder, and takes no params but an object', () => {
    const asks = (k) => (k.print(`${k.lock.heldByCurrentThread()} ${JSON.stringify(k.lock.params)}`), []);
    const share = ({ sync }) => ({ lock: sync.lock('l', null) });
    const program = scripts({ a: inTurn(asks, (k) => k.lock.acquire(), asks), b: asks }, {}, share);
    expect(run(program).printed).toEqual(['false {}', 'true {}', 'false {}']);
  });

  test('only unnamed objects are numbered, and a custom lock has params too', () => {
    let made;
    run(({ sync }) => ((made = [sync.lock(), sync.customLock('mine', { a: 1 }), sync.condition()]), []));
    expect(made).toMatchObject([{ name: '#1' }, { name: 'mine', params: { a: 1 } }, { name: '#2', kind: 'condition' }]);
  });
});

describe('sleep', () => {
  test('ends at a whole tick, and those due together wake in the order of their calls', () => {
    const sleeper = (word, ...calls) => inTurn(...calls, says(word));
    const program = scripts({
      a: sleeper(
        'a',
        (k) => k.timer.sleep(1),
        (k) => k.timer.sleep(4),
      ),
      b: sleeper('b', (k) => k.timer.sleep(5)),
      c: sleeper('c', computes(0.5), (k) => k.timer.sleep(3)),
      d: sleeper('d', (k) => k.timer.sleep(9)),
    });
    expect(run(program).printed).toEqual(['c 3', 'b 5', 'a 5', 'd 9']);
  });

  test('is exact however long it is', () => {
    // In doubles, this times 100 over 100 is another number.
    const ticks = 8_000_000_000_000_002;
    expect(run(({ timer }) => timer.sleep(ticks)).stats.ticks).toBe(ticks);
  });

  test('counts timer interrupts, so those that were lost put it off', () => {
    const script = inTurn(
      (k) => k.intr.disable(),
      computes(3.5),
      (k) => k.intr.enable(),
      (k) => k.timer.sleep(20),
      says('up'),
    );
    expect(run(script)).toMatchObject({ printed: ['up 23'], stats: { ticks: 21 } });
  });

  test.each([
    ['sleep', 0],
    ['msleep', -5],
    ['sleepUntil', 0],
  ])('%s(%d) does not yield', (call, amount) => {
    expect(run(scripts({ a: inTurn((k) => k.timer[call](amount), says('a')), b: says('b') })).printed).toEqual([
      'a 0',
      'b 0',
    ]);
  });

  test.each([
    ['msleep', 20, 50, { time: 1, idleTicks: 1 }],
    ['msleep', 19, 50, { time: 0.95, idleTicks: 0 }],
    ['msleep', 7, 1000, { time: 7, idleTicks: 7 }],
    ['usleep', 39_999, 50, { time: 1, idleTicks: 1 }],
    ['nsleep', 3e9, 19, { time: 57, idleTicks: 57 }],
  ])('%s(%d) at %d Hz', (call, amount, frequency, stats) => {
    expect(run(({ timer }) => timer[call](amount), { frequency }).stats).toMatchObject(stats);
  });
});

describe('a timed wait on a condition', () => {
  const share = ({ sync }) => ({ lock: sync.lock(), condition: sync.condition() });
  const waits = (ticks) =>
    function* ({ lock, condition, print, timer }) {
      yield* lock.acquire();
      print(`${yield* condition.waitWithin(lock, ticks)} ${timer.now()}`);
    };

  test('of no time keeps the lock and the CPU', () => {
    expect(run(scripts({ a: waits(0), b: says('b') }, {}, share)).printed).toEqual(['false 0', 'b 0']);
  });

  test('counts as signalled, though its time runs out before its thread runs', () => {
    const b = inTurn(
      (k) => k.lock.acquire(),
      (k) => k.condition.signal(k.lock),
      (k) => k.lock.release(),
      computes(3),
    );
    expect(run(scripts({ a: waits(2), b }, {}, share)).printed).toEqual(['true 3']);
  });
});

describe('arrivals', () => {
  test('come in the order of their times, and in their own among equals', () => {
    const program = jobs({ a: 0, b: 0, c: 0, d: 0 }, { a: { at: 10 }, b: { at: 2.5 }, c: { at: 10 } });
    expect(dispatchesOf(bootOn(1), program)).toEqual(['0 d@0', '2.5 b@0', '10 a@0', '10 c@0']);
  });

  test('wait for interrupts to come on', () => {
    const a = inTurn(
      (k) => k.intr.disable(),
      computes(0.75),
      (k) => k.intr.enable(),
    );
    const created = [];
    bootOn(1)
      .on('create', ({ time }) => created.push(time))
      .run(scripts({ a, b: () => [], c: () => [] }, { b: { at: 0.25 }, c: { at: 0.5 } }));
    expect(created).toEqual([0, 0.75, 0.75]);
  });

  test('take every option of a thread without a warning, which advises by how near a slip is', () => {
    const options = { at: 0, priority: 1, nice: 1, params: {}, affinity: [0] };
    expect(run(jobs({ a: 1 }, { a: options })).warnings).toBeUndefined();
    expect(run(jobs({ a: 1 }, { a: { nicety: 1, niceish: 1 } })).warnings).toEqual([
      'arrivals(): the kernel ignores the option "nicety". Did you mean "nice"?',
      'arrivals(): the kernel ignores the option "niceish". Values for a scheduler go in "params".',
    ]);
  });

  test.each([
    ['"a" must arrive at 0 or later, got Infinity', jobs({ a: 1 }, { a: { at: Infinity } })],
    ['arrivals(): a body must be a generator function, not yet called; got 5', jobs({ a: 1 }, { a: { body: 5 } })],
    ['a program is a generator function, or an object with arrivals(); got undefined', undefined],
  ])('a misuse: %s', (message, program) => {
    expect(run(program)).toMatchObject({ cause: 'misuse', message });
  });
});

describe('stepping', () => {
  const started = (program = computes(9)) => {
    const kernel = build.boot();
    kernel.start(program);
    return kernel;
  };

  test('takes one call at a step, and none for a count of 0', () => {
    let calls = 0;
    const kernel = started(function* ({ cpu }) {
      for (;;) yield* (calls++, cpu.compute(0));
    });
    kernel.step(5);
    const after = (count) => {
      const before = calls;
      kernel.step(count);
      return calls - before;
    };
    expect([after(0), after(undefined), after(7)]).toEqual([0, 1, 7]);
  });

  test('to a tick that has come does nothing, and a later step is not held there', () => {
    const kernel = started();
    kernel.stepTo(0);
    expect(kernel.running.name).toBe('idle');
    for (const tick of [3, 3, 2]) kernel.stepTo(tick);
    expect([kernel.now, kernel.step(Infinity).stats.time]).toEqual([3, 9]);
    expect(started().stepTo(Infinity).outcome).toBe('finished');
  });

  test('refuses what is no whole number', () => {
    expect(() => started().step(-1)).toThrow(
      new RangeError('a count of steps must be an integer of 0 or more, got -1'),
    );
    expect(() => started().stepTo(1.5)).toThrow(new RangeError('a tick must be an integer of 0 or more, got 1.5'));
  });

  test.each([1, 3])('tick by tick on %i CPUs changes no schedule', (cpus) => {
    const program = jobs({ a: 9, b: 4, c: 6.5, d: 2 }, { d: { at: 30 } });
    const kernel = bootOn(cpus);
    const stepped = {
      on: (...args) => kernel.on(...args),
      run: () => {
        kernel.start(program);
        for (let tick = 1; !kernel.stepTo(tick); tick++) expect(kernel.now).toBe(tick);
      },
    };
    expect(switchesOf(stepped, program)).toEqual(switchesOf(bootOn(cpus), program));
  });
});
