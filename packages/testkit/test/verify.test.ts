import { defineKernel, defineScheduler } from '@pintos-ts/kernel-core';
import { classic } from '@pintos-ts/sched-classic';
import { mlfqs } from '@pintos-ts/sched-mlfqs';
import { priority } from '@pintos-ts/sched-priority';
import { defineWorkload } from '@pintos-ts/workload';
import { describe, expect, test } from 'vitest';
import { ruleSets, verify } from '../src/index.js';

/** Round robin on an array, with some methods replaced. */
const planted = (change) =>
  defineScheduler({
    name: 'planted',
    create(host) {
      const ready = [];
      return { enqueue: (thread) => void ready.push(thread), pick: () => ready.shift(), ...change(ready, host) };
    },
  });

describe('sound schedulers pass', () => {
  test.each([priority(), mlfqs(), ...classic()])('$name', (plugin) => {
    expect(verify(plugin, { runs: 30 })).toEqual({ runs: 30, failure: undefined, report: '' });
  });

  test.each([
    ['last in, first out', (ready) => ({ pick: () => ready.pop() })],
    ['preempts whenever asked', () => ({ shouldPreempt: () => true })],
    ['seeded random slices', (_, host) => ({ sliceClock: 'cpu', slice: () => 0.1 + host.random() })],
    [
      'no queue at all',
      (_, host) => ({ enqueue() {}, pick: () => [...host.threads()].find(({ status }) => status === 'ready') }),
    ],
  ])('%s', (_, change) => expect(verify(planted(change), { runs: 40 }).report).toBe(''));

  test('a class with private fields', () => {
    class Fifo {
      #ready = [];
      enqueue(thread) {
        this.#ready.push(thread);
      }
      pick() {
        return this.#ready.shift();
      }
    }
    expect(verify({ name: 'fifo', create: () => new Fifo() }, { runs: 20 }).report).toBe('');
  });
});

describe.each([0, 1])('planted faults are caught, shrunk and blamed (seed %i)', (seed) => {
  test.each([
    [
      'drops woken threads',
      'lost',
      'enqueue,pick',
      (ready) => ({ enqueue: (t, why) => why === 'woken' || ready.push(t) }),
    ],
    ['overlooks priority 0', 'lost', 'enqueue,pick', (ready) => ({ enqueue: (t) => t.priority > 0 && ready.push(t) })],
    ['has room for three', 'lost', 'enqueue,pick', (ready) => ({ enqueue: (t) => ready.length < 3 && ready.push(t) })],
    [
      'dequeues a holder to boost it',
      'lost',
      'lockWaited',
      (ready) => ({ lockWaited: ({ holder }) => ready.includes(holder) && ready.splice(ready.indexOf(holder), 1) }),
    ],
    [
      'clears the queue each second',
      'lost',
      'tick',
      (ready, host) => ({ tick: () => host.ticks % 100 || ready.splice(0) }),
    ],
    ['peeks', 'not-ready', 'pick', (ready) => ({ pick: () => ready[0] })],
    [
      'queues a yielder twice',
      'not-ready',
      'enqueue',
      (ready) => ({ enqueue: (t, why) => (why === 'yielded' ? ready.push(t, t) : ready.push(t)) }),
    ],
    ['queues blocked threads', 'not-ready', 'threadBlocked', (ready) => ({ threadBlocked: (t) => ready.push(t) })],
    [
      'rests at every fifth pick',
      'idle',
      'pick',
      (ready) => {
        let picks = 0;
        return { pick: () => (++picks % 5 ? ready.shift() : undefined) };
      },
    ],
    ['throws', 'invalid', 'niceChanged', () => ({ niceChanged: (t) => t.data.weight })],
    [
      'throws on a creator',
      'invalid',
      'threadCreated',
      () => ({ threadCreated: (_, creator) => creator?.data.weight }),
    ],
    [
      'throws on a create',
      'invalid',
      'shouldPreempt',
      () => ({ shouldPreempt: (t, why) => why === 'create' && t.x.y }),
    ],
    ['has no number for a load', 'invalid', 'loadAvg', () => ({ loadAvg: () => NaN })],
    [
      'drops interrupted threads',
      'lost',
      'enqueue,pick',
      (ready) => ({ enqueue: (t, why) => why === 'interrupt' || ready.push(t) }),
    ],
    ['gives an empty slice', 'invalid', 'slice', () => ({ slice: (t) => t.priority })],
  ])('%s', (_, rule, methods, change) => {
    const plugin = planted(change);
    const { failure, report } = verify(plugin, { seed });
    expect([failure.rule, failure.methods.join()]).toEqual([rule, methods]);
    expect(report).toContain(`At fault: ${failure.methods[0]}()`);
    expect(failure.workload.threads.length).toBeLessThanOrEqual(5);
    expect(defineWorkload(failure.workload).run(defineKernel({ schedulers: [plugin] })).outcome).toBe('panic');
  });
});

test('the random workloads bring about every method, reason and cause', () => {
  const counts = {};
  const count = (...keys) => void keys.forEach((key) => (counts[key] = (counts[key] ?? 0) + 1));
  const plain = `slice tick charge threadBlocked threadExited priorityRequested niceChanged waitKey
    lockWaited lockAcquired lockReleased loadAvg recentCpu`.split(/\s+/);
  const counting = planted((ready) => ({
    ...Object.fromEntries(plain.map((method) => [method, () => (count(method), 4)])),
    threadCreated: (_, creator) => count(creator ? 'a creator' : 'no creator'),
    enqueue: (thread, reason) => (count(`reason ${reason}`), ready.push(thread)),
    shouldPreempt: (_, cause) => (count(`cause ${cause}`), cause === 'wake'),
  }));
  expect(verify(counting, { runs: 20 }).report).toBe('');
  const reasons = ['created', 'woken', 'yielded', 'slice', 'outranked', 'interrupt'].map((why) => `reason ${why}`);
  const causes = ['tick', 'wake', 'create', 'priority'].map((why) => `cause ${why}`);
  expect(Object.keys(counts).sort()).toEqual([...plain, ...reasons, ...causes, 'a creator', 'no creator'].sort());
  expect(Math.min(...Object.values(counts))).toBeGreaterThan(20);
});

describe("an author's own workloads", () => {
  const fussy = planted(() => ({ slice: ({ params }) => params.quantum ?? 4 }));
  const thread = (name, quantum) => ({ name, params: { quantum }, steps: [{ run: 9 }] });

  test('exercise their params, and are shrunk with their names kept', () => {
    const workloads = [{ threads: [thread('a', 2)] }, defineWorkload({ threads: [thread('b', 3), thread('c', 0)] })];
    expect(verify(fussy, { workloads })).toMatchObject({
      runs: 2,
      failure: { methods: ['slice'], source: 1, workload: { threads: [{ name: 'c', params: { quantum: 0 } }] } },
    });
  });

  test.each([
    ['deadlocks', [{ down: 's' }]],
    ['misuses a lock', [{ acquire: 'a' }, { acquire: 'a' }]],
    ['does much at one instant', [{ repeat: 25_000, steps: ['yield'] }]],
  ])("one that %s is not the scheduler's fault", (_, steps) => {
    const workloads = [{ semaphores: { s: 0 }, threads: [{ name: 'a', steps }] }];
    expect(verify(priority(), { workloads, runs: 1, rules: 'priority' })).toMatchObject({ runs: 2, report: '' });
  });
});

describe('a scheduler with timers', () => {
  /** Rests before every third pick. */
  const throttled = (ready, host) => {
    let picks = 0;
    let isResting = false;
    return {
      pick() {
        if (isResting || ready.length === 0) return undefined;
        if (++picks % 3 > 0) return ready.shift();
        isResting = true;
        host.after(2.5, () => (isResting = false));
      },
    };
  };

  test('may hold threads back under the contract, but not under the PintOS rules', () => {
    expect(verify(planted(throttled), { runs: 20 }).report).toBe('');
    const rules = { name: 'first', rules: ruleSets.priority.rules.filter(({ number }) => number === 1) };
    const workloads = [{ threads: [{ name: 'a', steps: ['yield', 'yield'] }] }];
    expect(verify(planted(throttled), { rules, workloads }).failure.seen).toContain('The CPU idles');
  });

  test('may not lose a thread behind one, nor keep time from passing', () => {
    const every = (ticks, host) => host.after(ticks, () => every(ticks, host));
    const leaky = (ready, host) => (every(5000, host), { enqueue: (t, why) => why === 'woken' || ready.push(t) });
    expect(verify(planted(leaky)).failure).toMatchObject({ rule: 'lost', methods: ['pick'] });
    const frantic = (_, host) => (every(1e-6, host), {});
    expect(verify(planted(frantic)).failure).toMatchObject({ rule: 'endless', methods: ['after'] });
  });
});

test('slices too short to get anywhere', () => {
  const { failure } = verify(planted(() => ({ sliceClock: 'cpu', slice: () => 1e-9 })));
  expect(failure).toMatchObject({ rule: 'endless', methods: ['slice'], workload: { threads: [{ name: 't1' }] } });
});

test('state that outlives a boot, or that two kernels share', () => {
  let turns = 0;
  const counting = planted((ready) => ({ pick: () => ready.splice(turns++ % (ready.length || 1), 1)[0] }));
  expect(verify(counting).failure).toMatchObject({ rule: 'unrepeatable', methods: ['pick'] });

  const ready = [];
  const sharing = planted(() => ({ enqueue: (t) => ready.push(t), pick: () => ready.shift() }));
  expect(verify(sharing).failure).toMatchObject({ rule: 'unrepeatable' });
});

test('bad flags, options and plugins are thrown, not reported', () => {
  expect(() => verify(priority(), { flags: ['-quantum=2'] })).toThrow('unknown flag -quantum');
  expect(() => verify(priority(), { runs: 0 })).toThrow('runs must be an integer from 1');
  expect(() => verify({ name: 'empty', create: () => ({}) })).toThrow('must return an object with a method enqueue()');
});

test('without shrinking, every workload is still tried', () => {
  expect(verify(priority(), { runs: 20, shrink: false }).runs).toBe(20);
});
