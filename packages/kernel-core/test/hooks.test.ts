import { describe, expect, test } from 'vitest';
import { defineKernel } from '../src/index.js';
import {
  bootOn,
  byPriority,
  callsOf,
  computes,
  dispatchesOf,
  inTurn,
  jobs,
  roundRobin,
  run,
  scripts,
  unsliced,
} from './support.js';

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

describe('slices', () => {
  test('are counted in timer interrupts, so one that starts between ticks is short', () => {
    expect(dispatchesOf(bootOn(1), jobs({ a: 0.75, b: 9, c: 1 })).slice(1, 3)).toEqual(['0.75 b@0', '4 c@0']);
  });

  test('or in CPU time, with the same default length', () => {
    const kernel = bootOn(1, () => ({ sliceClock: 'cpu' }));
    expect(dispatchesOf(kernel, jobs({ a: 0.75, b: 9, c: 1 })).slice(1, 3)).toEqual(['0.75 b@0', '4.75 c@0']);
  });

  test('start afresh when the same thread is picked again', () => {
    const program = scripts({ a: inTurn(computes(3), yields, computes(9)), b: computes(1) }, { b: { at: 3.5 } });
    expect(dispatchesOf(bootOn(1), program)[1]).toBe('7 b@0');
  });

  test.each(['ticks', 'cpu'])('of Infinity %s never end, even after a finite one', (sliceClock) => {
    const kernel = bootOn(1, () => ({ sliceClock, slice: ({ name }) => (name === 'a' ? 2 : Infinity) }));
    expect(dispatchesOf(kernel, jobs({ a: 1, b: 50, c: 1 }))).toEqual(['0 a@0', '1 b@0', '51 c@0']);
  });
});

describe('priority and nice', () => {
  const readings = function* ({ thread, print }) {
    const read = () => print(`${thread.getPriority()} ${thread.current().basePriority} ${thread.getNice()}`);
    read();
    yield* thread.setPriority(63);
    yield* thread.setNice(-20);
    read();
  };

  test('by default the priority that is asked for takes effect', () => {
    expect(run(readings).printed).toEqual(['31 31 0', '63 63 -20']);
    expect(run(scripts({ readings }, { readings: { priority: 0, nice: 20 } })).printed[0]).toBe('0 0 20');
  });

  test('a scheduler that hears the request decides, and sees the new values', () => {
    const seen = [];
    const hooks = () => ({
      priorityRequested: ({ basePriority }) => seen.push(basePriority),
      niceChanged: ({ nice }) => seen.push(nice),
    });
    expect([bootOn(1, hooks).run(readings).printed[1], seen]).toEqual(['31 63 -20', [63, -20]]);
  });

  test("load average and recent CPU are the scheduler's, or 0", () => {
    const program = function* ({ thread, intr, timer, print }) {
      const read = () => print(`${thread.getLoadAvg()} ${thread.getRecentCpu()}`);
      read();
      intr.after(0.5, read);
      yield* timer.sleep(1);
    };
    const kernel = bootOn(1, () => ({ loadAvg: () => 150, recentCpu: ({ id }) => 7 + id }));
    expect([kernel.hasLoadAvg, kernel.run(program).printed]).toEqual([true, ['150 8', '150 0']]);
    expect([bootOn(1).hasLoadAvg, run(program).printed]).toEqual([false, ['0 0', '0 0']]);
  });
});

describe('the order of waiters', () => {
  /** a, b and c wait in that order; then `change` runs, and all are woken. */
  function wakeOrder(hooks, change = (_api) => [], kind = 'semaphore') {
    const waiter = function* (k) {
      yield* kind === 'semaphore' ? k.semaphore.down() : inTurn(acquire, () => k.condition.wait(k.lock), release)(k);
    };
    const up = (k) => k.semaphore.up();
    const wakeAll =
      kind === 'semaphore' ? inTurn(up, up, up) : inTurn(acquire, (k) => k.condition.broadcast(k.lock), release);
    const share = ({ sync }) => ({ semaphore: sync.semaphore(0), lock: sync.lock(), condition: sync.condition() });
    const woken = [];
    bootOn(1, hooks)
      .on('wake', ({ thread }) => woken.push(thread.name))
      .run(scripts({ a: waiter, b: waiter, c: waiter, waker: inTurn(change, wakeAll) }, {}, share));
    return woken.join('');
  }
  const trigger = (k) => k.thread.setNice(1);
  const named = (host, name) => [...host.threads()].find((thread) => thread.name === name);

  test.each(['semaphore', 'condition'])('on a %s is lowest key first, and then oldest first', (kind) => {
    expect(wakeOrder(undefined, undefined, kind)).toBe('abc');
    expect(wakeOrder(() => ({ waitKey: ({ name }) => (name === 'a' ? Infinity : -1) }), undefined, kind)).toBe('bca');
  });

  test('follows a change of priority, and keeps the waiting time', () => {
    const raises =
      (...names) =>
      (host, ready) => ({
        ...byPriority(host, ready),
        niceChanged: () => names.forEach((name) => host.setPriority(named(host, name), 40)),
      });
    expect(wakeOrder(raises('c', 'b'), trigger)).toBe('bca');
  });

  test('follows another change of key only after host.reorder', () => {
    const favours = (tells) => (host) => {
      let favourite;
      return {
        waitKey: (thread) => (thread === favourite ? 0 : 1),
        niceChanged(running) {
          favourite = named(host, 'c');
          if (tells) for (const thread of [favourite, running]) host.reorder(thread);
        },
      };
    };
    expect([wakeOrder(favours(true), trigger), wakeOrder(favours(false), trigger)]).toEqual(['cab', 'abc']);
  });
});

describe('a custom lock', () => {
  const share = ({ sync }) => ({ lock: sync.customLock('l') });
  const blocks = inTurn(
    (k) => k.intr.disable(),
    (k) => k.thread.block({ on: k.lock }),
  );
  const heard = (bodies) => untimed(callsOf(LOCK_HOOKS, scripts(bodies, {}, share)));

  test('is released and acquired as its holder is named, once for each change', () => {
    const a = ({ lock, thread }) => {
      const [me, other] = thread.all();
      for (const holder of [undefined, me, me, other, undefined]) lock.setHolder(holder);
      return [];
    };
    expect(heard({ a, b: () => [] })).toEqual([
      'lockAcquired l a',
      'lockReleased l a',
      'lockAcquired l b',
      'lockReleased l b',
    ]);
  });

  test('that is free has waiters, but no one that they wait for', () => {
    const b = ({ lock, thread, print }) => (thread.unblock(lock.firstWaiter), print(lock.firstWaiter), []);
    expect(heard({ a: blocks, b })).toEqual([]);
    expect(run(scripts({ a: blocks, b }, {}, share))).toMatchObject({ outcome: 'finished', printed: ['undefined'] });
  });

  test('that loses a waiter while held is let go and taken again, for the scheduler alone', () => {
    const a = inTurn(
      (k) => (k.lock.setHolder(k.thread.current()), k.thread.yield()),
      (k) => (k.thread.unblock(k.lock.firstWaiter), []),
    );
    const seen = [];
    const look = (name) => (lock, thread) =>
      seen.push(`${name} ${thread.name} ${lock.holder?.name} ${lock.firstWaiter?.name}`);
    bootOn(1, () => Object.fromEntries(LOCK_HOOKS.map((name) => [name, look(name)])))
      .on('release', () => seen.push('event'))
      .run(scripts({ a, b: blocks }, {}, share));
    expect(seen.slice(1)).toEqual([
      'lockWaited b a b',
      'lockReleased a undefined undefined',
      'lockAcquired a a undefined',
    ]);
  });
});

describe('the host', () => {
  test('tells of the machine, and of the time that is lost with interrupts off', () => {
    let seen;
    const hooks = (host) => ({
      threadExited() {
        seen = [host.frequency, host.cpus, host.cpu, host.ticks, host.now, host.closesTick];
      },
    });
    bootOn(1, hooks, { frequency: 250 }).run(inTurn(computes(1), (k) => k.intr.disable(), computes(2.5)));
    expect(seen).toEqual([250, 1, 0, 1, 3.5, true]);
  });

  test("during a pick, a CPU's thread is the one that is leaving", () => {
    const seen = [];
    const hooks = (host, ready) => ({ pick: () => (seen.push(host.runningOn(0)?.name), ready.pop()) });
    bootOn(1, hooks).run(jobs({ a: 1, b: 1 }));
    expect(seen).toEqual([undefined, 'a', 'b']);
  });

  test('sets nice and priority up to their bounds, and keeps what threadCreated returns', () => {
    const hooks = (host) => ({
      threadCreated(thread) {
        host.setNice(thread, thread.id === 1 ? -20 : 20);
        host.setPriority(thread, thread.id === 1 ? 0 : 63);
        return `data ${thread.id}`;
      },
    });
    const kernel = bootOn(1, hooks);
    kernel.start(jobs({ a: 1, b: 1 }));
    expect(
      kernel.threads().map(({ nice, priority, basePriority, data }) => [nice, priority, basePriority, data]),
    ).toEqual([
      [-20, 0, 31, 'data 1'],
      [20, 63, 31, 'data 2'],
    ]);
  });

  test('reschedules the only CPU, whose thread is enqueued as outranked unless its slice is over', () => {
    const at = (time) => (host) => void host.after(time, () => host.reschedule(0));
    expect(callsOf(['enqueue'], jobs({ a: 5 }), at(1.5))[1]).toBe('1.5 enqueue a outranked');
    expect(callsOf(['enqueue'], jobs({ a: 5 }), at(4))[1]).toBe('4 enqueue a slice');
  });

  test.each([
    ['nice must be an integer from -20 to 20, got 21', (host, thread) => host.setNice(thread, 21)],
    ['a priority must be an integer from 0 to 63, got -1', (host, thread) => host.setPriority(thread, -1)],
    ['an object is no thread of this kernel', (host) => host.setPriority({}, 1)],
    ['an object is no thread of this kernel', (host) => host.setNice({}, 1)],
    ['an object is no thread of this kernel', (host) => host.reorder({})],
    ["a CPU's number must be an integer from 0 to 1, got 2", (host) => host.runningOn(2)],
    ["a CPU's number must be an integer from 0 to 1, got -1", (host) => host.reschedule(-1)],
    ["-mine is not among the plugin's flags", (host) => host.flag({ name: 'mine', default: 1 })],
  ])('refuses: %s', (fault, act) => {
    const { message } = bootOn(2, (host) => ({ threadCreated: (thread) => act(host, thread) })).run(computes(1));
    expect(message).toBe(`threadCreated() of scheduler "plain" threw: ${fault}`);
  });

  // Users store seeds. If this fails, their replays have changed.
  test('draws the same numbers for a seed, and the seed is 0 unless -rs says', () => {
    function draws(...flags) {
      let numbers;
      const draw = (host) => void (numbers = [host.random(), host.random()].map((each) => each * 2 ** 32));
      defineKernel({ schedulers: [roundRobin(draw)] }).boot(flags);
      return numbers;
    }
    expect(draws()).toEqual(draws('-rs=0', '-jitter=5'));
    expect([draws(), draws('-rs=4294967295')]).toMatchInlineSnapshot(`
      [
        [
          2462723854,
          1020716019,
        ],
        [
          920564995,
          4230986166,
        ],
      ]
    `);
  });
});
