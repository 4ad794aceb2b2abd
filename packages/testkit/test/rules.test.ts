import { defineKernel } from '@pintos-ts/kernel-core';
import { classic } from '@pintos-ts/sched-classic';
import { mlfqs } from '@pintos-ts/sched-mlfqs';
import { priority } from '@pintos-ts/sched-priority';
import { defineWorkload } from '@pintos-ts/workload';
import { describe, expect, test } from 'vitest';
import { judgeTest, ruleSets, verify, verifyLike } from '../src/index.js';
import { mlfqsWith } from './solutions/mlfqs.js';
import { priorityWith } from './solutions/priority.js';
import { refereeOf } from './solutions/runs.js';

const named = (name) => classic().find((plugin) => plugin.name === name);
const setOf = (watch, rest = {}) => ({ name: 'mine', rules: [{ name: 'Mine', statement: 'So.', watch }], ...rest });

test('the four sets have their rules', () => {
  const numbers = Object.values(ruleSets).map(({ name, rules }) => [
    name,
    rules
      .map((rule) => rule.number)
      .sort((a, b) => a - b)
      .join(),
  ]);
  expect(Object.fromEntries(numbers)).toEqual({
    priority: '1,2,3,4,5,6,7',
    'priority-handout': '1,2,3,6',
    mlfqs: '1,2,3,4,5,8,9,10,11',
    'mlfqs-handout': '1,2,3,8,9,10,11',
  });
});

test('a breach of the contract is still named as one', () => {
  const plugin = {
    ...priority(),
    create(host) {
      const hooks = priority().create(host);
      return {
        ...hooks,
        enqueue: (thread, why) => (thread.priority === 1 && why === 'woken') || hooks.enqueue(thread, why),
      };
    },
  };
  expect(verify(plugin, { rules: setOf(() => ({})) }).failure).toMatchObject({ rule: 'lost' });
});

describe("an author's own rules", () => {
  const neverPreempted = setOf((run) => ({
    enqueued: (thread, why) => why === 'slice' && run.fail({ threads: [thread], seen: 'Cut.', required: 'Whole.' }),
  }));

  test('are judged, shrunk and told like ours', () => {
    expect(verify(named('fifo'), { rules: neverPreempted, runs: 20 }).report).toBe('');
    const { failure, report } = verify(named('rr'), { rules: neverPreempted });
    expect(failure).toMatchObject({ rule: 'Mine', time: 4, events: 2, threads: ['t1'] });
    expect(failure.workload).toEqual({ threads: [{ name: 't1', steps: [{ run: 5 }] }] });
    expect(report).toContain('Rule "Mine": So.\nAt tick 4:\n  Seen:     Cut.\n  Required: Whole.');
  });

  test('shrinking ends, with numbers that are 0 already', () => {
    let boots = 0;
    const counting = { name: 'rr', flags: named('rr').flags, create: (host) => (boots++, named('rr').create(host)) };
    const workloads = [{ threads: [{ name: 'a', priority: 0, steps: [{ setNice: 0 }, { run: 50 }] }] }];
    const rules = setOf((run) => ({
      ticked: (t) => t.priority === 0 && run.fail({ threads: [], seen: '', required: '' }),
    }));
    const { failure } = verify(counting, { rules, workloads });
    expect(failure.workload).toEqual({ threads: [{ name: 'a', priority: 0, steps: [{ run: 1 }] }] });
    expect(boots).toBeLessThan(100);
  });

  test.each([
    ['prority', 'The sets are: priority, mlfqs, priority-handout, mlfqs-handout'],
    [{ name: 'mine', rules: [] }, 'at least one rule'],
    [{ name: 'mine', rules: [{ name: 'a' }] }, 'rule 1 of the set "mine" needs'],
    [setOf(() => ({ picked: (thread) => thread.x.y })), 'rule "Mine" threw'],
    [setOf(() => ({ pick() {} })), 'watches for pick(), but the moments are'],
    [setOf(() => ({}), { workload: (dice) => dice.roll() }), 'workload() of the set "mine" threw'],
  ])('a mistake in them is thrown, and not blamed on the scheduler: %#', (rules, message) => {
    const error = expect.objectContaining({ name: 'RuleError', message: expect.stringContaining(message) });
    expect(() => verify(priority(), { rules })).toThrow(error);
  });
});

describe('a breach of the 4.4BSD rules', () => {
  const breachOf = (quirk, thread) =>
    refereeOf(mlfqsWith(quirk), 'mlfqs', defineWorkload({ threads: [{ name: 'a', ...thread }] })).breach;

  test('says what the thread was doing at the tick, although it has woken since', () => {
    const { seen } = breachOf('blocked threads do not decay', { nice: 1, steps: [{ sleep: 100 }] });
    expect(seen).toContain('a was blocked when the tick came');
  });

  test('leads with the first departure from the reading that fits best, not with the last reading to go', () => {
    const workloads = [{ threads: [{ name: 'a', steps: [{ run: 9 }] }] }];
    const { failure } = verify(mlfqsWith('recomputes every eighth tick'), { rules: 'mlfqs', workloads });
    expect(failure).toMatchObject({ time: 4, required: expect.stringMatching(/^62\. .* by tick 8 none fits/) });
  });

  test('does not speak of readings that make no difference', () => {
    const { required } = breachOf('nice counts once', { nice: 1, steps: [] });
    expect(required).toBe('61. It has just been created, its recent_cpu is 0.00 and its nice is 1.');
  });

  test('tells of a nice that was wrongly inherited', () => {
    const { required } = breachOf('inherits nice only', {
      nice: 5,
      steps: [{ run: 1 }, { create: { name: 'b', steps: [] } }],
    });
    expect(required).toMatch(/nice should be 0\. The scheduler has left it with nice 5\. .* but then both/);
  });
});

describe('verifyLike', () => {
  test.each([
    [priorityWith(), priority()],
    [mlfqsWith(), mlfqs()],
  ])('finds none between two ways of writing $name', (one, other) => {
    expect(verifyLike(one, other, { runs: 20 })).toEqual({ runs: 20, failure: undefined, report: '' });
  });

  test('finds the smallest workload and the first moment', () => {
    const { failure, report } = verifyLike(named('rr'), named('rr'), { otherFlags: ['-quantum=3'] });
    expect(failure.workload.threads).toHaveLength(2);
    expect(failure).toMatchObject({ time: 3, seen: 't2 does not finish yet', otherSeen: 't2 finishes' });
    expect(report).toMatch(
      /^They first differ at tick 3\.\n {2}Under rr: +t2 does.*\n {2}Under the other: t2 finishes$/,
    );
  });

  test('sees figures that differ when the schedules do not', () => {
    const workloads = [{ threads: ['a', 'b'].map((name) => ({ name, steps: [{ run: 100 }, { log: 'done' }] })) }];
    const { failure } = verifyLike(mlfqsWith('truncates the figures'), mlfqs(), { workloads });
    expect(failure.workload.threads).toHaveLength(1);
    expect([failure.seen, failure.otherSeen]).toEqual([
      expect.stringContaining('0.01'),
      expect.stringContaining('0.02'),
    ]);
  });
});

describe('judgeTest', () => {
  const testOf = (name, main) => ({ name, group: name.split('-')[0], flags: [], timeLimit: 60, main });
  const judge = (plugin, ...args) => judgeTest(defineKernel({ schedulers: [plugin] }), testOf(...args));

  function* lateWaker({ thread, timer, cpu }) {
    yield* thread.create('high', () => timer.sleep(1), { priority: 40 });
    yield* cpu.compute(3);
  }

  test('uses the smallest set that the test needs, and gives the time as data', () => {
    const plugin = priorityWith('wake-ups do not give way');
    expect(judge(plugin, 'priority-change', lateWaker)).toEqual({
      rules: 'priority-handout',
      breach: undefined,
      report: 'No rule of the set priority-handout was broken in this run.',
    });
    for (const name of ['priority-sema', 'priority-of-my-own']) {
      expect(judge(plugin, name, lateWaker)).toMatchObject({ rules: 'priority', breach: { number: 4, time: 1 } });
    }
  });

  test('does not blame the decay for a load that is slightly off', () => {
    const { breach } = judge(mlfqsWith('forgets by 0.98'), 'mlfqs-load-1', ({ cpu }) => cpu.compute(4000));
    expect(breach.number).toBe(8);
  });

  test('holds neither an unblock nor a switch that the kernel holds back against the scheduler', () => {
    function* main({ thread, timer, intr, cpu }) {
      function* high() {
        yield* intr.disable();
        yield* thread.block();
        yield* intr.enable();
        yield* timer.sleep(2);
      }
      const parked = yield* thread.create('high', high, { priority: 40 });
      yield* thread.create('equal', () => cpu.compute(20));
      thread.unblock(parked);
      yield* cpu.compute(7);
      yield* intr.disable();
      yield* cpu.compute(9);
      yield* intr.enable();
      yield* cpu.compute(9);
    }
    expect(judge(priority(), 'priority-sema', main).breach).toBeUndefined();
  });
});
