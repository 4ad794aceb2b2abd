import { defineKernel, defineScheduler, mayRunOn } from '@pintos-ts/kernel-core';
import { classic, rr } from '@pintos-ts/sched-classic';
import { mlfqs } from '@pintos-ts/sched-mlfqs';
import { priority } from '@pintos-ts/sched-priority';
import { defineWorkload } from '@pintos-ts/workload';
import { expect, test } from 'vitest';
import { verify, verifyLike } from '../src/index.js';

const take = (queue, fits) => {
  const index = queue.findIndex(fits);
  return index < 0 ? undefined : queue.splice(index, 1)[0];
};

/** Round robin on one array for all CPUs, with some methods replaced. */
const planted = (change = () => ({})) =>
  defineScheduler({
    name: 'planted',
    multiCpu: true,
    create(host) {
      const ready = [];
      const pick = () => take(ready, (thread) => mayRunOn(thread, host.cpu));
      return { enqueue: (thread) => void ready.push(thread), pick, ...change(ready, host) };
    },
  });

const home = ({ affinity, id }, cpus) => affinity?.[0] ?? id % cpus;
const partitioned = planted((ready, host) => ({
  pick: () => take(ready, (thread) => home(thread, host.cpus) === host.cpu),
}));

test.each([priority(), mlfqs(), ...classic()])('$name wastes nothing on four CPUs', (plugin) => {
  const options = { cpus: 4, runs: 8, switchCost: 0.25, migrationCost: 0.5 };
  expect(verify(plugin, options)).toMatchObject({ runs: 8, report: '', wasted: 0 });
});

test('wasted time is measured, and is no breach', () => {
  const workloads = [{ threads: [0, 1].map((id) => ({ name: `t${id}`, steps: [{ run: 1000 }] })) }];
  const lazy = planted((ready, host) => ({
    pick: () => take(ready, ({ affinity }) => (affinity?.[0] ?? 0) === host.cpu),
  }));
  const [without, including] = [[], workloads].map((own) => verify(lazy, { cpus: 2, runs: 3, workloads: own }));
  expect([including.report, including.busy - without.busy]).toEqual(['', 2000]);
  // The first ends at 1996, and until then one of the two is always waiting.
  expect(including.wasted - without.wasted).toBe(1996);
  expect(verify(partitioned, { runs: 12 }).wasted).toBeGreaterThan(0);
});

test.each([
  ['ignores affinities', 'invalid', /for CPU \d, but its affinity is/, (ready) => ({ pick: () => ready.shift() })],
  [
    "borrows another CPU's thread",
    'not-ready',
    /which is running/,
    (ready, host) => ({
      pick: () => take(ready, (t) => mayRunOn(t, host.cpu)) ?? (host.cpu > 0 ? host.runningOn(0) : undefined),
    }),
  ],
  [
    'drops a thread that does not fit',
    'lost',
    /^A ready thread is lost\. It shows in pick\(\); an earlier call may be at fault\./,
    (ready, host) => ({ pick: () => [ready.shift()].find((t) => t && mayRunOn(t, host.cpu)) }),
  ],
  [
    'has two CPUs unseat each other for ever',
    'endless',
    /CPUs are rescheduled too often/,
    (ready, host) => ({ enqueue: (t) => (ready.push(t), host.cpus > 1 && host.reschedule(host.cpu === 0 ? 1 : 0)) }),
  ],
  [
    'knows of four CPUs only',
    'lost',
    /tick \S+, CPU \d: pick\(\)/,
    (ready, host) => ({ pick: () => take(ready, (t) => host.cpu < 4 && mayRunOn(t, host.cpu)) }),
  ],
])('a plugin that %s fails by default, on several CPUs', (_, rule, words, change) => {
  const plugin = planted(change);
  expect(verify(plugin, { cpus: 1, runs: 10 }).report).toBe('');
  const { failure, report } = verify(plugin, { runs: 60 });
  expect([failure.rule, report]).toEqual([rule, expect.stringMatching(words)]);
  expect(failure.workload.threads.length).toBeLessThanOrEqual(2);
  const replay = defineWorkload(failure.workload).run(defineKernel({ schedulers: [plugin] }), { cpus: failure.cpus });
  expect(replay.outcome).toBe('panic');
});

test("by default half the runs have several CPUs, and an author's workload counts once", () => {
  const boots = {};
  const plugin = planted((_, { cpus }) => void (boots[cpus] = (boots[cpus] ?? 0) + 1));
  const workloads = [{ threads: [{ name: 'a', steps: [{ run: 1 }] }] }];
  expect(verify(plugin, { runs: 12, workloads }).runs).toBe(13);
  // Each workload is booted three times.
  expect(boots).toEqual({ 1: 21, 2: 9, 3: 9, 8: 9 });
});

test('two schedulers may be alike on one CPU and differ on two', () => {
  expect(verifyLike(planted(), partitioned, { cpus: 1, runs: 10 }).report).toBe('');
  const { failure } = verifyLike(planted(), partitioned, { runs: 12 });
  expect(failure).toMatchObject({ cpus: 2, seen: expect.stringContaining('CPU 0') });
});

test('what cannot be judged is refused', () => {
  expect(() => verify({ ...rr() }, { cpus: 2 })).toThrow('multiCpu: true');
  expect(() => verify(rr(), { cpus: 65 })).toThrow(/cpus/);
  expect(() => verify(priority(), { cpus: 2, rules: 'priority' })).toThrow('rules judge one CPU');
  const workloads = [{ threads: [{ name: 'a', affinity: [2], steps: [] }] }];
  expect(() => verify(rr(), { workloads })).toThrow('give cpus: 3 or more');
});
