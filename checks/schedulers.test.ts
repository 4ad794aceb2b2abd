import { defineKernel } from '@pintos-ts/kernel-core';
import { hrrn, ljf, lrtf, mlfq, mlq, priorityNp, priorityP, priorityRr } from '@pintos-ts/sched-classic';
import { cfs } from '@pintos-ts/sched-fair';
import { dm, edf, llf, rm } from '@pintos-ts/sched-realtime';
import { verify } from '@pintos-ts/testkit';
import { defineWorkload } from '@pintos-ts/workload';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';

// These are here because the workload and testkit packages use the schedulers' packages in tests of their own.

const CASES = [
  ...[priorityNp(), priorityP(), priorityRr(), hrrn(), mlfq(), edf(), rm(), cfs()].map((plugin) => ({
    plugin,
    flags: [],
  })),
  ...[ljf(), lrtf(), mlq(), dm(), llf()].map((plugin) => ({ plugin, flags: [] })),
  ...[edf(), rm(), dm()].map((plugin) => ({ plugin, flags: ['-donate'] })),
  { plugin: mlq(), flags: ['-quanta=0,0.5,2'] },
  { plugin: mlfq(), flags: ['-quanta=0.5,2,7', '-allotments=2,1,1', '-boost=9', '-stay', '-iobump'] },
];

const between = (min, max) => fc.integer({ min, max });
const duration = between(1, 24).map((quarters) => quarters / 4);
const step = fc.oneof(fc.record({ run: duration }), fc.record({ io: duration }), fc.constant('yield'));
const job = fc.record(
  {
    steps: fc.array(step, { minLength: 1, maxLength: 6 }),
    arrival: duration,
    priority: between(30, 33),
    nice: between(-20, 20),
    params: fc.record({ period: between(5, 9), queue: between(1, 3) }),
    affinity: fc.subarray([0, 1, 2], { minLength: 1 }),
  },
  { requiredKeys: ['steps'] },
);

describe.each(CASES)('$plugin.name $flags', ({ plugin, flags }) => {
  test('passes verify', () => {
    expect(verify(plugin, { flags, runs: 30 }).report).toBe('');
  });

  test('on three CPUs, with I/O and affinities, all time is accounted for and one queue wastes none', () => {
    const build = defineKernel({ schedulers: [plugin], cpus: 3 });
    const property = fc.property(fc.array(job, { minLength: 1, maxLength: 12, size: 'max' }), (jobs) => {
      const data = JSON.parse(JSON.stringify({ threads: jobs.map((each, i) => ({ name: `t${i}`, ...each })) }));
      const { outcome, threads, summary } = defineWorkload(data).run(build, { flags });
      expect(outcome).toBe('finished');
      for (const { turnaround, cpu, waiting, blocked } of threads) expect(turnaround).toBe(cpu + waiting + blocked);
      if (plugin.name !== 'cfs') expect(summary.wasted).toBe(0);
    });
    fc.assert(property, { seed: 1, numRuns: 50 });
  });
});
