import { describe, expect, test } from 'vitest';
import { defineKernel, stackSchedulers } from '../src/index.js';
import { bootStack, classPlugin } from './stack-support.js';
import { computes, dispatchesOf, inTurn, logging, scripts } from './support.js';

const withLocks = ({ sync }) => ({
  lock: sync.lock('l', { x: 1 }),
  other: sync.lock('m'),
  semaphore: sync.semaphore(0),
});
const holding = (name, ...calls) =>
  inTurn(
    (k) => k[name].acquire(),
    ...calls,
    (k) => k[name].release(),
  );
const sleeps = (time) => (k) => k.timer.sleepUntil(time);

/** What each class hears through the hooks named, as "class time hook arguments". */
function heardBy(names, program, options = {}) {
  const log = [];
  const hooks = (label) => logging({ push: (call) => log.push(`${label} ${call}`) }, names);
  bootStack({ top: hooks('top'), low: hooks('low'), ...options }).run(program);
  return log;
}

describe('a thread that changes itself changes class', () => {
  test.each([
    ['priority', (k) => k.thread.setPriority(60), (k) => k.thread.setPriority(31)],
    ['nice', (k) => k.thread.setNice(-15), (k) => k.thread.setNice(0)],
  ])('by its %s, at once: the old class sees it block, and the new one sees it created or woken', (_, up, down) => {
    expect(
      heardBy(['enqueue', 'threadBlocked', 'threadExited'], inTurn(up, computes(0.5), down, computes(0.25), up)),
    ).toEqual([
      ...['low 0 enqueue main created', 'low 0 threadBlocked main', 'top 0 enqueue main created'],
      ...['top 0.5 threadBlocked main', 'low 0.5 enqueue main woken'],
      ...['low 0.75 threadBlocked main', 'top 0.75 enqueue main woken', 'top 0.75 threadExited main'],
    ]);
  });

  test('by its params, when it is next enqueued, and is seen to block only once', () => {
    const script = (k) => (k.thread.setParams({ top: true }), k.timer.sleep(1));
    expect(heardBy(['enqueue', 'threadBlocked'], script)).toEqual([
      ...['low 0 enqueue main created', 'low 0 threadBlocked main', 'top 1 enqueue main created'],
    ]);
  });

  test('but keeps its CPU if its class stays the same', () => {
    expect(
      heardBy(
        ['enqueue'],
        inTurn(
          (k) => k.thread.setPriority(1),
          (k) => k.thread.setNice(1),
        ),
      ),
    ).toHaveLength(1);
  });
});

describe('priority and nice', () => {
  const reads = (k) => (k.print(k.thread.getPriority()), []);

  test("a thread's priority is that which its present class gives it", () => {
    const gives = (priority) => (host) => ({ threadCreated: (thread) => host.setPriority(thread, priority) });
    const script = inTurn(
      reads,
      (k) => k.thread.setNice(-15),
      reads,
      (k) => k.thread.setNice(0),
      reads,
    );
    expect(bootStack({ top: gives(5), low: gives(9) }).run(script).printed).toEqual(['9', '5', '9']);
    expect(bootStack({ low: gives(9) }).run(scripts({ A: reads })).printed).toEqual(['31']);
  });

  test('every class hears of a request, and one that does not takes it as it is', () => {
    const halves = (host) => ({ priorityRequested: (thread) => host.setPriority(thread, thread.basePriority / 2) });
    const script = inTurn(
      (k) => k.thread.setPriority(20),
      reads,
      (k) => k.thread.setNice(-15),
      reads,
    );
    expect(bootStack({ top: halves }).run(script).printed).toEqual(['20', '10']);
    expect(bootStack({ low: halves }).run(script).printed).toEqual(['10', '20']);
  });

  test('a class hears of a change of nice when it runs the thread, and once', () => {
    const script = inTurn(
      (k) => k.thread.setNice(1),
      computes(0.5),
      (k) => k.thread.setPriority(60),
      (k) => k.thread.yield(),
      (k) => k.thread.setPriority(31),
    );
    expect(heardBy(['niceChanged'], script)).toEqual(['low 0 niceChanged main', 'top 0.5 niceChanged main']);
  });

  test('a class can set nice, and is not told of its own change', () => {
    const log = [];
    const low = logging(log, ['niceChanged'], (host) => ({ threadBlocked: (thread) => host.setNice(thread, 4) }));
    const { printed } = bootStack({ low }).run(inTurn(sleeps(1), (k) => (k.print(k.thread.getNice()), [])));
    expect([printed, log]).toEqual([['4'], []]);
  });
});

describe('the holder of a lock that a higher class waits for', () => {
  const waiter = inTurn(sleeps(1), holding('lock', computes(1)));

  test('runs in that class until it lets go, if it was ready', () => {
    const program = scripts({ A: waiter, holder: holding('lock', computes(2)), b: computes(9) }, {}, withLocks);
    expect(dispatchesOf(bootStack(), program).slice(2, 6)).toEqual(['1 A@0', '1 holder@0', '2 A@0', '3 b@0']);
    expect(
      heardBy(['enqueue', 'withdraw', 'threadBlocked'], program).filter((call) => call.includes('holder')),
    ).toEqual([
      ...['low 0 enqueue holder created', 'low 1 enqueue holder outranked', 'low 1 withdraw holder'],
      ...['top 1 enqueue holder created', 'top 2 threadBlocked holder', 'low 2 enqueue holder woken'],
    ]);
  });

  test('wakes in that class, if it was asleep', () => {
    const program = scripts({ A: waiter, holder: holding('lock', sleeps(2.5)), b: computes(9) }, {}, withLocks);
    expect(dispatchesOf(bootStack(), program)).toContain('2.5 holder@0');
  });

  test('moves at once, if it was running on another CPU', () => {
    const A = inTurn(computes(0.5), holding('lock'));
    const program = scripts({ A, holder: holding('lock', computes(2)) }, {}, withLocks);
    expect(heardBy(['enqueue'], program, { cpus: 2 })[2]).toBe('top 0.5 enqueue holder created');
  });

  test('passes that on along a chain of locks', () => {
    const bodies = {
      A: waiter,
      last: holding('other', sleeps(2.5)),
      middle: holding('lock', holding('other')),
      hog: computes(9),
    };
    expect(
      dispatchesOf(bootStack(), scripts(bodies, {}, withLocks))
        .filter((each) => each.startsWith('2.5'))
        .slice(0, 3),
    ).toEqual([...['2.5 last@0', '2.5 middle@0', '2.5 A@0']]);
  });

  test('also to a holder at the far end that is only ready', () => {
    const bodies = {
      last: holding('other', (k) => k.thread.yield()),
      middle: holding('lock', holding('other')),
      hog: inTurn((k) => k.thread.create('A', () => holding('lock')(k)), computes(9)),
    };
    expect(heardBy(['enqueue'], scripts(bodies, {}, withLocks))).toContain('top 0 enqueue last created');
  });

  test('stays there while any of its locks has such a waiter', () => {
    const holder = holding('lock', holding('other', computes(2)), computes(1));
    const program = scripts({ A: waiter, holder, b: computes(9) }, {}, withLocks);
    expect(dispatchesOf(bootStack(), program).slice(3, 5)).toEqual(['1 holder@0', '3 A@0']);
  });

  test('goes back when it lets go, though the lock has more such waiters', () => {
    const holder = inTurn(holding('lock', computes(2)), computes(1));
    const program = scripts({ A: waiter, B: waiter, holder }, {}, withLocks);
    expect(heardBy(['enqueue'], program)).toContain('low 2 enqueue holder woken');
  });

  test('goes back as it blocks, if it lets go in a wait', () => {
    const gives = (priority) => (host) => ({ threadCreated: (thread) => host.setPriority(thread, priority) });
    const holder = inTurn(
      (k) => k.lock.acquire(),
      computes(2),
      (k) => k.sync.condition().wait(k.lock),
    );
    const priorities = [];
    bootStack({ top: gives(5), low: gives(9) })
      .on('priority', ({ time, thread, to }) => priorities.push(`${time} ${thread.name} ${to}`))
      .run(scripts({ A: waiter, holder }, {}, withLocks));
    expect(priorities).toEqual(['1 holder 5', '2 holder 9']);
  });

  test('is not preempted for unblocking that waiter, or for taking the lock without waiting', () => {
    const A = inTurn(
      sleeps(0.25),
      (k) => k.intr.disable(),
      (k) => k.thread.block({ on: k.lock }),
    );
    const holder = inTurn(
      (k) => (k.lock.setHolder(k.thread.current()), k.cpu.compute(0.5)),
      (k) => (k.thread.unblock(k.lock.firstWaiter), k.cpu.compute(9)),
    );
    const program = scripts({ A, holder }, {}, ({ sync }) => ({ lock: sync.customLock() }));
    expect(dispatchesOf(bootStack(), program).slice(3, 5)).toEqual(['0.25 holder@0', '1 A@0']);
  });

  test('must be given up by its class', () => {
    const program = scripts({ A: waiter, holder: holding('lock', computes(2)) }, {}, withLocks);
    expect(bootStack({ low: () => ({ withdraw: () => false }) }).run(program).message).toContain(
      'withdraw() of class "low" did not find "holder", which it has queued',
    );
  });
});

describe('locks, to a class', () => {
  const program = scripts({ a: holding('lock', sleeps(1)), b: holding('lock') }, {}, withLocks);

  test('are heard of by all, whoever takes them', () => {
    expect(heardBy(['lockWaited', 'lockAcquired', 'lockReleased'], program).slice(0, 6)).toEqual([
      ...['top 0 lockAcquired l a', 'low 0 lockAcquired l a', 'top 0 lockWaited l b', 'low 0 lockWaited l b'],
      ...['top 1 lockReleased l a', 'low 1 lockReleased l a'],
    ]);
  });

  test('are each one object, whose holder and waiter have the data of that class', () => {
    const seen = [];
    const watches = (word) => () => {
      let first;
      return {
        threadCreated: ({ name }) => `${word} ${name}`,
        lockAcquired: (lock) => (first ??= lock),
        lockWaited: (lock, waiter) =>
          seen.push([
            lock === first,
            waiter.waitingOn === lock,
            lock.kind,
            lock.params,
            lock.holder.data,
            lock.firstWaiter.data,
          ]),
      };
    };
    bootStack({ top: watches('top'), low: watches('low') }).run(program);
    expect(seen).toEqual(['top', 'low'].map((word) => [true, true, 'lock', { x: 1 }, `${word} a`, `${word} b`]));
  });
});

describe('waiters', () => {
  const down = (k) => k.semaphore.down();
  const up = (k) => k.semaphore.up();
  function wakeOrder(classes, bodies) {
    const woken = [];
    const waker = inTurn(sleeps(2), (k) => k.thread.setNice(1), up, up, up);
    bootStack(classes)
      .on('wake', ({ thread, by }) => by?.name === 'waker' && woken.push(thread.name))
      .run(scripts({ ...bodies, waker }, {}, withLocks));
    return woken.join('');
  }

  test("wake in the order of their classes, and then of their class's keys, however large", () => {
    const classes = {
      top: () => ({ waitKey: () => Infinity }),
      low: () => ({ waitKey: ({ name }) => (name === 'b' ? -Infinity : 1) }),
    };
    expect(wakeOrder(classes, { a: down, b: down, A: inTurn(sleeps(1), down) })).toBe('Aba');
  });

  test('move up when their class does', () => {
    const bodies = { a: down, b: down, c: holding('lock', down), A: inTurn(sleeps(1), holding('lock')) };
    expect(wakeOrder({}, bodies)).toBe('cab');
  });

  test('move when their class reorders them', () => {
    const low = (host) => {
      let favourite;
      return {
        waitKey: (thread) => (thread === favourite ? -1 : 0),
        niceChanged: () => host.reorder((favourite = [...host.threads()][2])),
      };
    };
    expect(wakeOrder({ low }, { a: down, b: down, c: down })).toBe('cab');
  });
});

test('a stack can be a class of another, which takes a ready thread from it', () => {
  const inner = stackSchedulers({ name: 'inner', classes: [{ plugin: classPlugin('low') }] });
  const classes = [{ plugin: classPlugin('top'), takes: ({ name }) => name === 'A' }, { plugin: inner }];
  const kernel = defineKernel({ schedulers: [stackSchedulers({ name: 'outer', classes })] }).boot();
  const bodies = { A: inTurn(sleeps(1), holding('lock')), holder: holding('lock', computes(2)), b: computes(1) };
  expect(dispatchesOf(kernel, scripts(bodies, {}, withLocks)).slice(3)).toEqual([
    '1 holder@0',
    '2 A@0',
    '2 b@0',
    '3 holder@0',
  ]);
});
