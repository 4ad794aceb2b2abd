import { defineKernel } from '@pintos-ts/kernel-core';
import { mlfq, priorityP } from '@pintos-ts/sched-classic';
import { edf, rm } from '@pintos-ts/sched-realtime';
import { readWorkload } from '@pintos-ts/workload';
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';

function run(name, flags, cpus = 1) {
  const workload = readWorkload(readFileSync(new URL(`../${name}.yaml`, import.meta.url)));
  const build = defineKernel({ schedulers: [mlfq(), edf(), rm(), priorityP()], cpus });
  const result = workload.run(build, { flags: flags.split(' ') });
  expect(result.outcome).toBe('finished');
  return result;
}

test('the editor is served at once until it sinks, and a boost spares it most of its waiting', () => {
  const { threads, timeline } = run('interactive', '-sched=mlfq');
  const starts = timeline.filter(({ thread }) => thread === 'editor').map(({ start }) => start);
  expect(starts.slice(0, 20)).toEqual(Array.from({ length: 20 }, (_, burst) => 30 + 5 * burst));
  expect(threads[1].waiting).toBe(118);
  expect(run('interactive', '-sched=mlfq -boost=100').threads[1].waiting).toBe(20);
});

test('the cheat takes nine tenths of the CPU with -stay, and at most half without', () => {
  const share = (flags) =>
    run('gaming', flags)
      .timeline.filter(({ thread, start }) => thread === 'cheat' && start < 210)
      .reduce((sum, { start, end }) => sum + end - start, 0) / 200;
  expect(share('-sched=mlfq -stay')).toBe(0.9);
  expect(share('-sched=mlfq')).toBeLessThanOrEqual(0.5);
});

test('edf meets the deadlines of which rm misses one', () => {
  expect(run('deadlines', '-sched=edf').summary.missed).toBe(0);
  const { threads, summary } = run('deadlines', '-sched=rm');
  expect([summary.missed, threads[1].jobs[0]]).toEqual([1, { release: 0, deadline: 7, finish: 8 }]);
});

test("Dhall's effect: on two CPUs edf and rm make the heavy task late, though it need not be", () => {
  const missed = (name) => run('dhall', `-sched=${name}`, 2).threads.map((thread) => thread.missed);
  expect(['edf', 'rm', 'priority-p'].map((name) => missed(name).join())).toEqual(['0,0,1', '0,0,1', '0,0,0']);
});
