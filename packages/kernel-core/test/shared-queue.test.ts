import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { isOutranked, mayRunOn, pickFrom, Queue } from '../src/index.js';

// The kit uses only the public contract, so plain objects do for threads and for the host.

const busy = { status: 'running', key: 0 };
const queueOf = (threads) => {
  const ready = new Queue();
  for (const thread of threads) ready.push(thread, thread.key);
  return ready;
};
const hostOf = (running, cpu = 0) => ({ cpus: running.length, cpu, runningOn: (number) => running[number] });

test('mayRunOn follows the affinity, and without one allows every CPU', () => {
  expect([0, 1, 2].map((cpu) => mayRunOn({ affinity: [2, 0] }, cpu))).toEqual([true, false, true]);
  expect(mayRunOn({}, 63)).toBe(true);
});

describe('pickFrom', () => {
  /** The place in the queue of the thread that a CPU picks, or -1. */
  const picked = (running, threads, cpu = 0) => threads.indexOf(pickFrom(hostOf(running, cpu), queueOf(threads))());
  const [idle, blocked] = [undefined, { status: 'blocked' }];

  test.each([
    ['the first thread', [idle, idle], [{}, {}], 0],
    ['the first that may run here', [idle, busy], [{ affinity: [1] }, { affinity: [0] }, {}], 1],
    ['nothing, if none may', [idle, busy], [{ affinity: [1] }], -1],
    ['a thread whose last CPU is busy', [idle, busy], [{ cpu: 1 }], 0],
    ['nothing, if the only thread has its last CPU idle', [idle, idle], [{ cpu: 1 }], -1],
    ['the second, if the first has its last CPU idle', [idle, idle], [{ cpu: 1 }, {}], 1],
    ['the second, if both last ran on the idle CPU', [idle, idle], [{ cpu: 1 }, { cpu: 1 }], 1],
    ['nothing, if each has its last CPU idle', [idle, idle, idle], [{ cpu: 2 }, { cpu: 1 }], -1],
    ['a thread that last ran here, if those ahead have idle CPUs', [idle, idle, idle], [{}, {}, { cpu: 0 }], 2],
    ['the first, if those ahead have too few', [idle, idle, busy], [{}, {}, { cpu: 0 }], 0],
    ['the first, if it can go nowhere else', [idle, idle], [{ affinity: [0] }, { cpu: 0 }], 0],
    ['a thread that is pinned to this, its last CPU', [idle, idle], [{}, { cpu: 0, affinity: [0] }], 1],
    ['the first, of two that last ran here', [idle, idle], [{ cpu: 0 }, { cpu: 0 }], 0],
    ['the first, if the thread that is leaving has blocked', [blocked, idle], [{}, { cpu: 0 }], 0],
    [
      'the second, if it has blocked and the first has an idle CPU',
      [blocked, idle, idle],
      [{ cpu: 1 }, {}, { cpu: 0 }],
      1,
    ],
    [
      'its own thread again, if that is ready and the first has an idle CPU',
      [{ status: 'ready' }, idle],
      [{}, { cpu: 0 }],
      1,
    ],
    [
      'its last thread, past any that have no CPU',
      [idle, idle, busy],
      [{ affinity: [2] }, { affinity: [2] }, {}, { cpu: 0 }],
      3,
    ],
  ])('takes %s', (_, running, threads, place) => {
    expect(picked(running, threads)).toBe(place);
  });

  test('seats threads on the idle CPUs in the order of their turns', () => {
    // The second thread takes CPU 2, the next after 1, so CPU 0 stays free for the first to move to.
    const threads = [{ affinity: [0, 1] }, { affinity: [0, 2] }, { cpu: 1 }];
    expect(picked([idle, idle, idle], threads, 1)).toBe(2);
  });

  test('notices a CPU that has gone idle since all were busy', () => {
    const running = [idle, busy];
    const [host, ready] = [hostOf(running), queueOf([{}, {}])];
    const pick = pickFrom(host, ready);
    pick();
    pick();
    [host.cpu, running[1]] = [1, idle];
    expect(pick()).toBeUndefined();
    const home = { cpu: 1 };
    for (const thread of [{}, home]) ready.push(thread);
    expect(pick()).toBe(home);
  });

  test('gives its reason for the first thread, another for one that was not, and the queue as the order', () => {
    const [ready, host] = [queueOf([{ affinity: [1] }, { name: 'b' }, { name: 'c' }]), hostOf([idle, busy])];
    const pick = pickFrom(host, ready, ({ name }) => `best is ${name}`);
    expect(pick.explanation.reason(pick())).toBe('first in line for this CPU');
    ready.pop();
    expect(pick.explanation.order()).toBe(ready);
    expect(pick.explanation.reason(pick())).toBe('best is c');
  });

  test('on one CPU, or with no host, takes the first in the queue', () => {
    for (const host of [hostOf([idle]), undefined]) {
      const ready = queueOf([{ name: 'a' }, { name: 'b' }]);
      const pick = pickFrom(host, ready);
      expect([pick().name, pick.explanation.reason({}), [...pick.explanation.order()]]).toEqual([
        'a',
        'first in the queue',
        [{ name: 'b' }],
      ]);
    }
  });

  test('finds the first that may run here behind hundreds that may not, through pushes, removals and new keys', () => {
    const operation = fc.tuple(
      fc.constantFrom('push', 'push', 'pick', 'pop', 'remove', 'rekey'),
      fc.nat(199),
      fc.nat(4),
    );
    const property = fc.property(fc.array(operation, { maxLength: 100, size: 'max' }), (operations) => {
      const affinities = [[1], [2], [1, 2], undefined];
      const threads = Array.from({ length: 200 }, (_, id) =>
        id < 170 ? { id, key: id % 3, affinity: [0] } : { id, key: 2, affinity: affinities[id % 4] },
      );
      const [ready, host] = [queueOf(threads), hostOf([busy, busy, busy])];
      const pick = pickFrom(host, ready);
      for (const [name, id, key] of operations) {
        const thread = threads[id % 4 === 0 ? id : 170 + (id % 30)];
        if (name === 'pick') {
          host.cpu = 1 + (id % 2);
          const first = [...ready].find((each) => mayRunOn(each, host.cpu));
          expect(pick()).toBe(first);
        } else if (name !== 'push' || !ready.has(thread)) ready[name](thread, key);
      }
    });
    fc.assert(property, { seed: 1, numRuns: 40 });
  });

  test('seats each thread once, behind hundreds that have no CPU', () => {
    const crowd = Array.from({ length: 200 }, () => ({ affinity: [3] }));
    expect(picked([idle, idle, idle, busy], [...crowd, {}, {}, { cpu: 0 }])).toBe(202);
    expect(picked([idle, idle, idle, busy], [...crowd, {}, {}, {}, { cpu: 0 }])).toBe(200);
  });
});

describe('isOutranked', () => {
  const on = (key) => ({ key });

  test.each([
    ['no thread is ready', [on(5)], [], false],
    ['a ready thread is better', [on(5)], [on(4)], true],
    ['a ready thread is as good', [on(5)], [on(5)], false],
    ['the other CPU runs a better thread', [on(5), on(4)], [on(1)], true],
    ['the other CPU runs one as good', [on(5), on(5)], [on(1)], true],
    ['the other CPU runs a worse thread', [on(5), on(6)], [on(1)], false],
    ['the other CPU idles', [on(5), undefined], [on(1)], false],
    ['the other CPU idles, but the thread may not run there', [on(5), undefined], [{ key: 1, affinity: [0] }], true],
    ['the better thread may not run here', [on(5), on(0)], [{ key: 1, affinity: [1] }], false],
    ['the first that may run here is better', [on(5), on(0)], [{ key: 1, affinity: [1] }, on(4)], true],
    ['the first that may run here is as good', [on(5), on(0)], [{ key: 1, affinity: [1] }, on(5)], false],
  ])('when %s', (_, running, ready, expected) => {
    expect(isOutranked(hostOf(running), queueOf(ready), running[0], ({ key }) => key)).toBe(expected);
  });
});
