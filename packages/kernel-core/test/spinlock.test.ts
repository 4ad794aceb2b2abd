import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { defineKernel } from '../src/index.js';
import { bootOn, computes, inTurn, logging, scripts, sharedRobin } from './support.js';

const crowd = (count, setUp) => ({
  arrivals(api) {
    const body = setUp(api);
    return Array.from({ length: count }, (_, i) => ({ name: `t${i}`, body: () => body(i) }));
  },
});

test('waiters burn CPU time, and get the lock in the order of their coming', () => {
  const program = crowd(3, ({ sync, cpu, timer, thread, intr, print }) => {
    const lock = sync.spinlock();
    return function* (i) {
      yield* cpu.compute([0, 0.5, 0.25][i]);
      yield* lock.acquire();
      print(`t${i} ${timer.now()} ${thread.current().cpuTime} ${intr.getLevel()}`);
      yield* cpu.compute(2);
      yield* lock.release();
      print(intr.getLevel());
    };
  });
  expect(bootOn(3).run(program).printed).toEqual(['t0 0 0 off', 'on', 't2 2 2 off', 'on', 't1 4 4 off', 'on']);
});

test('locks and spinlocks exclude on any number of CPUs; turning interrupts off does so only on one', () => {
  function mostInside(cpus, seed, kind) {
    let [inside, most] = [0, 0];
    const program = crowd(4, ({ sync, cpu, intr }) => {
      const lock = kind === 'off' ? { acquire: intr.disable, release: intr.enable } : sync[kind]();
      return function* () {
        for (let round = 0; round < 5; round++) {
          yield* lock.acquire();
          most = Math.max(most, ++inside);
          yield* cpu.compute(0);
          inside--;
          yield* lock.release();
        }
      };
    });
    expect(
      defineKernel({ schedulers: [sharedRobin()], cpus })
        .boot([`-jitter=${seed}`])
        .run(program).report,
    ).toBe('');
    return most;
  }
  const kinds = fc.constantFrom('lock', 'spinlock');
  const excludes = fc.property(fc.integer({ min: 1, max: 8 }), fc.nat(), kinds, (...run) => mostInside(...run) === 1);
  fc.assert(excludes, { seed: 1 });
  expect([mostInside(1, 1, 'off'), mostInside(2, 1, 'off')]).toEqual([1, 2]);
});

test('blocking and releasing in one step loses no wake-up', () => {
  const program = crowd(2, ({ sync, thread, intr, print }) => {
    const lock = sync.spinlock();
    let [isDone, sleeper] = [false, undefined];
    return function* (i) {
      yield* lock.acquire();
      if (i === 1) {
        isDone = true;
        if (sleeper) thread.unblock(sleeper);
      } else if (!isDone) {
        sleeper = thread.current();
        yield* thread.block({ release: lock });
      }
      print(lock.heldByCurrentThread());
      yield* lock.release();
      print(intr.getLevel());
    };
  });
  for (let seed = 0; seed < 100; seed++) {
    const { printed } = defineKernel({ schedulers: [sharedRobin()], cpus: 2 })
      .boot([`-jitter=${seed}`])
      .run(program);
    expect(printed.toSorted()).toEqual(['on', 'on', 'true', 'true']);
  }
});

test('a cycle of spinners is a deadlock', () => {
  const program = crowd(2, ({ sync, cpu }) => {
    const locks = ['a', 'b'].map((name) => sync.spinlock(name));
    return function* (i) {
      yield* locks[i].acquire();
      yield* cpu.compute(1);
      yield* locks[1 - i].acquire();
    };
  });
  expect(bootOn(3).run(program).report).toBe(
    [
      'DEADLOCK at tick 1: CPUs spin, each on a lock that the next holds.',
      '  "t0" spins on spinlock "b", held by "t1"',
      '  "t1" spins on spinlock "a", held by "t0"',
      '  Cycle: "t1" -> "t0" -> "t1"',
    ].join('\n'),
  );
});

test('a holder that wakes a better thread gives way only when it lets go', () => {
  const { printed } = bootOn(1, () => ({
    shouldPreempt: (running, cause) => running.id === 1 && cause === 'create',
  })).run(function* ({ sync, thread, print }) {
    const lock = sync.spinlock();
    yield* lock.acquire();
    yield* thread.create('better', function* () {
      print('better');
    });
    print('holding');
    yield* lock.release();
    print('released');
  });
  expect(printed).toEqual(['holding', 'better', 'released']);
});

test.each([
  ['timer.sleep() was called', ({ timer }) => timer.sleep(1)],
  ['timer.sleepUntil() was called', ({ timer }) => timer.sleepUntil(1)],
  ['semaphore.down() was called', ({ sync }) => sync.semaphore(1).down()],
  ['lock.acquire() was called', ({ sync }) => sync.lock().acquire()],
  ['condition.wait() was called', ({ sync }) => sync.condition().wait(sync.lock())],
  ['thread.block() was called', ({ thread }) => thread.block()],
  ['thread.yield() was called', ({ thread }) => thread.yield()],
  ['thread.exit() was called', ({ thread }) => thread.exit()],
  ['intr.enable() was called', ({ intr }) => intr.enable()],
  ['the thread returned', () => []],
])('%s with a spinlock held: a misuse', (deed, act) => {
  const result = bootOn(2).run(function* (api) {
    yield* api.sync.spinlock('s').acquire();
    yield* act(api);
  });
  expect(result).toMatchObject({ cause: 'misuse', message: expect.stringContaining(`${deed} with spinlock "s" held`) });
});

describe('two spinlocks', () => {
  const two = ({ sync }) => ({ a: sync.spinlock('a'), b: sync.spinlock('b') });
  const level = (k) => (k.print(k.intr.getLevel()), []);

  test.each(['on', 'off'])('interrupts that were %s are so again after the last release, in any order', (before) => {
    const script = inTurn(
      (k) => k.intr.setLevel(before),
      (k) => k.a.acquire(),
      (k) => k.b.acquire(),
      (k) => k.a.release(),
      level,
      (k) => (k.print(`${k.a.heldByCurrentThread()} ${k.b.heldByCurrentThread()}`), k.b.release()),
      level,
    );
    expect(bootOn(2).run(scripts({ script }, {}, two)).printed).toEqual(['off', 'false true', before]);
  });

  test('a misuse names the one that is still held', () => {
    const script = (last) =>
      inTurn(
        (k) => k.a.acquire(),
        (k) => k.b.acquire(),
        last,
      );
    const messageOf = (last) => bootOn(2).run(scripts({ script: script(last) }, {}, two)).message;
    expect(
      messageOf(
        inTurn(
          (k) => k.a.release(),
          (k) => k.thread.yield(),
        ),
      ),
    ).toContain('spinlock "b" held');
    expect(messageOf((k) => k.thread.block({ release: k.a }))).toContain('spinlock "b" held');
  });

  test('a thread that blocked with one gets its own interrupt level back, whoever used the CPU since', () => {
    const sleeper = inTurn(
      (k) => k.a.acquire(),
      (k) => k.thread.block({ release: k.a }),
      (k) => k.a.release(),
      level,
    );
    const waker = inTurn(
      (k) => k.intr.disable(),
      (k) => k.a.acquire(),
      (k) => (k.thread.unblock(k.thread.all()[0]), k.a.release()),
    );
    expect(bootOn(1).run(scripts({ sleeper, waker }, {}, two)).printed).toEqual(['on']);
  });

  test('the scheduler does not hear of them', () => {
    const log = [];
    const script = inTurn(
      (k) => k.a.acquire(),
      computes(1),
      (k) => k.a.release(),
    );
    const hooks = logging(log, ['lockWaited', 'lockAcquired', 'lockReleased', 'threadBlocked']);
    const { stats } = bootOn(2, hooks).run(scripts({ first: script, second: script }, {}, two));
    expect([log, stats.time]).toEqual([[], 2]);
  });
});
