import { describe, expect, test } from 'vitest';
import { bootOn, callsOf, computes, inTurn, jobs, scripts, unsliced } from './support.js';

const LOCK_HOOKS = ['lockWaited', 'lockAcquired', 'lockReleased'];
const acquire = (k) => k.lock.acquire();
const release = (k) => k.lock.release();
const yields = (k) => k.thread.yield();
const withLock = ({ sync }) => ({ lock: sync.lock('l') });
const untimed = (calls) => calls.map((call) => call.replace(/^\S+ /, ''));

describe('the order of hooks', () => {
  test("in a thread's life", () => {
    const names = ['threadCreated', 'enqueue', 'pick', 'sliceClockFor', 'slice', 'threadBlocked', 'threadExited'];
    const hooks = () => ({ slice: () => 4, sliceClockFor: () => 'ticks' });
    const program = function* ({ thread, timer }) {
      yield* thread.create('child', () => [], { nice: 3 });
      yield* timer.sleep(2);
    };
    expect(callsOf(names, program, hooks)).toEqual([
      ...['0 threadCreated main undefined {}', '0 enqueue main created'],
      ...['0 pick', '0 sliceClockFor main', '0 slice main'],
      ...['0 threadCreated child main {"nice":3}', '0 enqueue child created', '0 threadBlocked main'],
      ...['0 pick', '0 sliceClockFor child', '0 slice child', '0 threadExited child', '0 pick'],
      ...['2 enqueue main woken', '2 pick', '2 sliceClockFor main', '2 slice main', '2 threadExited main'],
    ]);
  });

  test('at a tick: the charge, the tick, arrivals, sleepers, and last the question', () => {
    const program = scripts(
      { sleeper: (k) => k.timer.sleep(1), hog: computes(1.5), late: () => [] },
      { late: { at: 1 } },
    );
    const calls = callsOf(['charge', 'tick', 'enqueue', 'shouldPreempt'], program);
    expect(calls.filter((call) => call.startsWith('1 '))).toEqual([
      ...['1 charge hog 1', '1 tick hog', '1 enqueue late created', '1 enqueue sleeper woken'],
      ...['1 shouldPreempt hog tick', '1 shouldPreempt hog wake'],
    ]);
  });

  test('round a lock: the wait before the pick, and the release before the wake-up', () => {
    const program = scripts({ a: inTurn(acquire, yields, release), b: acquire }, {}, withLock);
    expect(untimed(callsOf([...LOCK_HOOKS, 'threadBlocked', 'enqueue', 'pick'], program)).slice(3, -1)).toEqual([
      ...['lockAcquired l a', 'enqueue a yielded', 'pick'],
      ...['threadBlocked b', 'lockWaited l b', 'pick'],
      ...['lockReleased l a', 'enqueue b woken', 'pick', 'lockAcquired l b'],
    ]);
  });

  test('a waiter that is robbed of the lock is heard to wait again', () => {
    const a = inTurn(acquire, yields, release, (k) => (k.lock.tryAcquire(), k.thread.yield()), release);
    expect(untimed(callsOf(LOCK_HOOKS, scripts({ a, b: acquire }, {}, withLock)))).toEqual([
      ...['lockAcquired l a', 'lockWaited l b', 'lockReleased l a'],
      ...['lockAcquired l a', 'lockWaited l b', 'lockReleased l a', 'lockAcquired l b'],
    ]);
  });
});

describe('what a hook sees', () => {
  test('of a lock', () => {
    const seen = [];
    const look = (lock) => seen.push(`${lock.holder?.name} ${lock.firstWaiter?.name}`);
    const program = scripts({ a: inTurn(acquire, yields, release), b: acquire, c: acquire }, {}, withLock);
    bootOn(1, () => Object.fromEntries(LOCK_HOOKS.map((name) => [name, look]))).run(program);
    expect(seen).toEqual(['a undefined', 'a b', 'a b', 'undefined b', 'b c']);
  });

  test('of a thread: its status, and whether it is among the ready and the live', () => {
    const seen = [];
    const hooks = (host, ready) => {
      const look = (hook) => (thread) =>
        seen.push(`${hook} ${thread.status} ${host.readyCount} ${[...host.threads()].length} ${thread.wakeTick}`);
      return {
        enqueue: (thread) => (look('enqueue')(thread), ready.push(thread)),
        slice: (thread) => (look('slice')(thread), 4),
        threadBlocked: look('blocked'),
        threadExited: look('exited'),
      };
    };
    bootOn(1, hooks).run(({ timer }) => timer.sleep(2));
    expect(seen).toEqual([
      ...['enqueue ready 1 1 undefined', 'slice running 0 1 undefined', 'blocked blocked 0 1 2'],
      ...['enqueue ready 1 1 undefined', 'slice running 0 1 undefined', 'exited dying 0 0 undefined'],
    ]);
  });

  test('why a thread is enqueued', () => {
    const a = inTurn(
      computes(4.5),
      yields,
      (k) => k.thread.setNice(1),
      (k) => (k.intr.after(0.25, k.intr.yieldOnReturn), k.cpu.compute(0.5)),
      (k) => k.timer.sleep(1),
    );
    const hooks = () => ({ shouldPreempt: (_, cause) => cause === 'priority' });
    const calls = untimed(callsOf(['enqueue'], scripts({ a, b: computes(99) }), hooks));
    expect(calls.filter((call) => call.startsWith('enqueue a')).map((call) => call.split(' ')[2])).toEqual([
      ...['created', 'slice', 'yielded', 'outranked', 'interrupt', 'woken'],
    ]);
  });

  test('a tick on an idle CPU has no thread, and idle time is not charged', () => {
    expect(
      callsOf(
        ['tick', 'charge'],
        inTurn((k) => k.timer.sleep(1), computes(1.25)),
      ),
    ).toEqual([...['1 tick undefined', '2 charge main 1', '2 tick main', '2.25 charge main 0.25']]);
  });

  test('charges add up to the work, though quiet ticks are jumped over', () => {
    let sum = 0;
    bootOn(
      1,
      unsliced(() => ({ charge: (_, ticks) => (sum += ticks) })),
    ).run(computes(1e6 + 0.5));
    expect(sum).toBe(1e6 + 0.5);
  });

  test('every hook is called as a method', () => {
    const names = ['slice', 'sliceClockFor', 'shouldPreempt', 'tick', 'charge', 'threadCreated', 'threadBlocked'];
    names.push('threadExited', 'priorityRequested', 'niceChanged', 'waitKey', 'loadAvg', 'recentCpu', ...LOCK_HOOKS);
    const called = new Set();
    const method = (name) =>
      function () {
        if (this.isMe) called.add(name);
        return { sliceClockFor: 'ticks', shouldPreempt: false }[name] ?? 4;
      };
    const hooks = () => ({ isMe: true, ...Object.fromEntries(names.map((name) => [name, method(name)])) });
    bootOn(1, hooks).run(everyHook);
    expect([...called].sort()).toEqual(names.sort());
  });
});

const everyHook = scripts(
  {
    a: inTurn(
      acquire,
      computes(1),
      (k) => k.thread.setPriority(1),
      (k) => k.thread.setNice(1),
      yields,
      release,
    ),
    b: (k) => (k.thread.getLoadAvg(), k.thread.getRecentCpu(), k.lock.acquire()),
  },
  {},
  withLock,
);

test.each([
  ...['enqueue', 'pick', 'slice', 'sliceClockFor', 'shouldPreempt', 'tick', 'charge', 'threadCreated', 'threadBlocked'],
  ...['threadExited', 'priorityRequested', 'niceChanged', 'waitKey', 'loadAvg', 'recentCpu', ...LOCK_HOOKS],
])('what %s() throws is blamed on it', (method) => {
  const error = new Error('oops');
  const fails = () => {
    throw error;
  };
  const result = bootOn(1, () => ({ [method]: fails })).run(everyHook);
  expect(result).toMatchObject({ cause: 'scheduler', method, message: `${method}() of scheduler "plain" threw: oops` });
  expect(result.error).toBe(error);
  expect(result.frame).toContain('hooks.test.ts');
});

test.each([
  ['waitKey', NaN, 'returned NaN, not a number'],
  ['waitKey', '1', 'returned "1", not a number'],
  ['loadAvg', Infinity, 'returned Infinity, not a number'],
  ['slice', '4', `returned "4"; a slice must be a positive integer, unless sliceClock is 'cpu'`],
  ['slice', -1, `returned -1; a slice must be a positive integer, unless sliceClock is 'cpu'`],
  ['sliceClockFor', null, `returned null; it must be 'ticks' or 'cpu'`],
])('%s() may not answer %o', (method, answer, fault) => {
  const { message } = bootOn(1, () => ({ [method]: () => answer })).run(everyHook);
  expect(message).toBe(`${method}() of scheduler "plain" ${fault}`);
});

test('a slice of CPU time must be positive too', () => {
  const { message } = bootOn(1, () => ({ sliceClock: 'cpu', slice: () => 0 })).run(computes(1));
  expect(message).toMatch(/returned 0; a slice must be a positive number$/);
});

test('a pick of null is a pick of nothing, and one of a thread that has exited is a breach', () => {
  expect(bootOn(1, (_, ready) => ({ pick: () => ready.pop() ?? null })).run(jobs({ a: 1 })).outcome).toBe('finished');
  const { message } = bootOn(1, (_, ready) => ({ pick: () => ready.peek() })).run(jobs({ a: 1 }));
  expect(message).toContain('returned "a", which has exited: each enqueue() must be picked exactly once');
});

test('a ready thread of another kernel cannot be picked', () => {
  const other = bootOn(1);
  other.start(computes(1));
  const { message } = bootOn(1, () => ({ pick: () => other.threads()[0] })).run(computes(1));
  expect(message).toContain('returned an object, which is no thread of this kernel');
});

test('charge is not called when no time has passed', () => {
  const program = ({ intr, cpu }) => (intr.after(0, () => {}), intr.after(2.5, () => {}), cpu.compute(3));
  expect(callsOf(['charge'], program).filter((call) => call.endsWith(' 0'))).toEqual([]);
});

test('a pick that gives nothing is a panic at once, though a tick hook might have found the thread later', () => {
  const result = bootOn(1, () => ({ pick: () => undefined, tick() {} })).run(function* () {});
  expect(result).toMatchObject({ method: 'pick', message: expect.stringContaining('has lost it'), stats: { time: 0 } });
});

test('a slice of CPU time must be a number too', () => {
  expect(bootOn(1, () => ({ sliceClock: 'cpu', slice: () => '4' })).run(function* () {}).method).toBe('slice');
});

test("a pick against a thread's affinity lists it", () => {
  const { message } = bootOn(3, (_, ready) => ({ pick: () => ready.pop() })).run(
    jobs({ a: 1 }, { a: { affinity: [1, 2] } }),
  );
  expect(message).toContain('for CPU 0, but its affinity is [1, 2]');
});
