import { describe, expect, test } from 'vitest';
import { bootOn, byPriority, callsOf, inTurn, run, scripts } from './support.js';

const LOCK_HOOKS = ['lockWaited', 'lockAcquired', 'lockReleased'];
const acquire = (k) => k.lock.acquire();
const release = (k) => k.lock.release();
const untimed = (calls) => calls.map((call) => call.replace(/^\S+ /, ''));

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
