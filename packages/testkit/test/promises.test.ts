import { defineKernel } from '@pintos-ts/kernel-core';
import { fifo, rr, stride } from '@pintos-ts/sched-classic';
import { defineWorkload } from '@pintos-ts/workload';
import { describe, expect, test } from 'vitest';
import { verify } from '../src/index.js';
import { describeScheduler } from '../src/vitest.js';
import { ageing, earliestDeadline, ranked, stealing, virtualTime } from './solutions/policies.js';

describe.each([
  [
    'work-conserving',
    stealing,
    [
      'looks only at the head',
      'leaves pinned threads',
      'leaves a late, pinned lock holder',
      'steals from four neighbours',
    ],
  ],
  [
    'priority',
    ranked,
    [
      'preempts only its last CPU',
      'forgets the thread that it displaced',
      'does not refile a pinned holder for a late donor',
    ],
  ],
  ['bounded-wait', ageing, ['pinned threads go last', 'priority 0 does not age']],
  ['fair', virtualTime, ['weights upside down', 'a woken thread hoards']],
  ['deadlines', earliestDeadline, ['goes by relative deadlines', 'preempts only CPU 0']],
])('%s', (promise, policy, bugs) => {
  test.each([{}, { cpus: 64, runs: 1 }])('is kept by a right scheduler, with %j', (options) => {
    const verification = verify(policy(), { ...options, promises: [promise] });
    expect(verification).toMatchObject({ report: '', worst: { [promise]: expect.any(Number) } });
  });

  test.each(bugs)('is broken by default, with a small workload that shows it again: %s', (bug) => {
    const { failure, report } = verify(policy(bug), { promises: [promise] });
    expect(report).toMatch(new RegExp(`^Promise "${promise}": `));
    const { workload, cpus = 1, time } = failure;
    expect(workload.threads.length).toBeLessThanOrEqual(4);
    const again = { promises: [promise], cpus, workloads: [workload], runs: 1, shrink: false };
    expect(verify(policy(bug), again).failure).toMatchObject({ source: 0, time });
    expect(verify(policy(), again)).toMatchObject({ report: '', notes: [] });
    if (promise !== 'deadlines') return;
    expect(
      defineWorkload(workload).run(defineKernel({ schedulers: [policy(bug)], cpus })).summary.missed,
    ).toBeGreaterThan(0);
  });
});

test('a search for a thread to steal must get past a pinned crowd', () => {
  const { failure } = verify(stealing('gives up after 32 threads'), { promises: ['work-conserving'], shrink: false });
  expect(failure?.rule).toBe('work-conserving');
});

test('a thread that has yielded must still get its turn', () => {
  const right = virtualTime();
  const punishing = {
    name: 'punishing',
    create(host) {
      const inner = right.create(host);
      const enqueue = (thread, why) => (why === 'yielded' && inner.charge(thread, 3000), inner.enqueue(thread, why));
      return { ...inner, enqueue };
    },
  };
  expect(verify(punishing, { promises: ['bounded-wait'], shrink: false }).failure?.rule).toBe('bounded-wait');
});

describe('where tickets and nice disagree', () => {
  const job = (name, arrival, tickets) => ({ name, arrival, params: { tickets }, steps: [{ run: 9000 }] });
  const threads = [job('big', 0, 1000), job('small', 0, 100), job('late', 2000, 1000)];
  const judged = (plugin, cpus, workload = { threads }) =>
    verify(plugin, { promises: ['fair'], cpus, workloads: [workload], runs: 1, shrink: false });

  test.each([stride(), virtualTime()])('$name is fair by one of them, and the pass says so', (plugin) => {
    expect(judged(plugin, 2)).toMatchObject({ report: '', notes: [expect.stringContaining('either')] });
  });

  test('a policy that keeps to neither is told of both', () => {
    expect(judged(fifo(), 1).failure).toMatchObject({
      source: 0,
      seen: expect.stringMatching(/^\w+ \(\d+ tickets\).* by nice instead, small is/),
    });
  });

  test('with no tickets, only nice counts', () => {
    const nices = { threads: [0, 10].map((nice) => ({ name: `n${nice}`, nice, steps: [{ run: 9000 }] })) };
    expect(judged(stride(), 1, nices).failure).toMatchObject({ source: 0, threads: ['n0'] });
  });
});

const twoJobs = (run) => ({ threads: ['a', 'b'].map((name) => ({ name, steps: [{ run }] })) });

test('a wait may reach its bound, but not pass it', () => {
  const sourceOf = (run) =>
    verify(fifo(), { promises: ['bounded-wait=7'], cpus: 1, workloads: [twoJobs(run)], shrink: false }).failure.source;
  expect([sourceOf(7), sourceOf(7.25)]).toEqual([undefined, 0]);
});

test('without shrinking, every workload is still tried', () => {
  expect(verify(stealing(), { promises: ['work-conserving'], runs: 30, shrink: false }).runs).toBe(30);
});

test('a workload that a promise does not speak of draws one note', () => {
  const { notes } = verify(earliestDeadline(), { promises: ['deadlines'], workloads: [twoJobs(1)], runs: 8 });
  expect(notes).toEqual([
    expect.stringMatching(/^Your workload 1 is not judged by deadlines\. That is only for periodic/),
  ]);
});

test.each([
  [{ promises: ['fast'] }, 'there is no promise "fast"'],
  [{ promises: ['fair=-1'] }, 'must be a number of ticks'],
  [{ promises: 'fair' }, 'must be a list'],
  [{ promises: ['fair'], switchCost: 1 }, 'leave out switchCost'],
  [{ promises: ['fair'], migrationCost: 1 }, 'leave out switchCost and migrationCost'],
  [{ promises: ['deadlines'], flags: ['-jitter=1'] }, 'leave out -jitter'],
])('%j is refused', (options, message) => {
  expect(() => verify(rr(), options)).toThrow(message);
});

describeScheduler(stealing(), { promises: ['work-conserving', 'bounded-wait=5000'], cpus: 3, runs: 5 });
