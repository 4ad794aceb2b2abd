import { NICE_MAX, NICE_MIN } from '@pintos-ts/kernel-core';
import type { StepData, WorkloadData } from '@pintos-ts/workload';
import type { Draft } from '../search/steps.js';
import { SECOND, type Builder } from './builder.js';
import { times, weighted } from './dice.js';

// The hard cases that only the 4.4BSD formulas have.

/** A thread that has run long joins a wait queue below a nicer one, and is above it a second later. */
export function ageing(builder: Builder, waiters: number): WorkloadData {
  const { dice } = builder;
  return builder.gathering(dice.between(60, 210), (wait) =>
    times(waiters, () => ({
      nice: dice.between(0, 4),
      steps: [{ run: dice.between(1, 40) }, ...wait(), ...builder.work(1)],
    })),
  );
}

/** Long bursts and long sleeps, with seconds in which all run and seconds in which none does. */
export function seconds(builder: Builder, threads: number, longest: number): WorkloadData {
  const { dice } = builder;
  const phase = (): StepData[] =>
    weighted<StepData[]>(
      dice,
      [4, () => [{ run: builder.duration(longest) }]],
      [3, () => [{ sleep: dice.between(1, longest) }]],
      [2, () => [builder.naps()]],
      [4, () => builder.work(2)],
      [
        1,
        () => [{ create: { name: '', ...builder.traits(), steps: [{ run: builder.duration() }, ...builder.work(2)] } }],
      ],
    );
  // Two schedulers' figures are compared only where a thread logs.
  return builder.finish(
    times(threads, () => builder.thread([...times(dice.between(1, 5), phase).flat(), { log: 'done' }])),
    0,
  );
}

/** A thread with a nice and some recent_cpu creates others: with no nice, with 0, which is not none, or with another. */
export function family(builder: Builder): WorkloadData {
  const { dice } = builder;
  const birth = (): StepData[] => [
    { run: dice.between(1, 12) },
    { create: { name: '', nice: dice.oneOf([undefined, undefined, 0, 0, 5]), steps: builder.work(2) } },
  ];
  return builder.finish([{ nice: dice.oneOf([-3, 2, 10]), steps: times(dice.between(2, 4), birth).flat() }], 0);
}

/** The quickest way for two threads to meet at the lowest priority. */
export function sinking(builder: Builder): WorkloadData {
  const { dice } = builder;
  const turns: StepData = { repeat: 25, steps: [{ run: 3 }, 'yield'] };
  const sinker = (): Draft => ({
    nice: dice.oneOf([NICE_MAX, NICE_MAX, 19]),
    steps: [{ run: dice.between(200, 300) }, turns, { run: 50 }],
  });
  return builder.finish(times(2, sinker), 0);
}

/** About a minute of work, which takes the load well past 1 and recent_cpu into the hundreds. */
export function marathon(builder: Builder, threads: number): WorkloadData {
  const { dice } = builder;
  const runner = (): Draft => ({
    nice: dice.oneOf([NICE_MIN, 0, NICE_MAX]),
    steps: [{ run: Math.ceil(dice.between(4000, 8000) / threads) }, ...builder.work(2)],
  });
  return builder.finish(times(threads, runner), 0);
}

/** Sleeps that end on whole seconds, some of which find the CPU busy and some idle. */
export function onTheSecond(builder: Builder): WorkloadData {
  const { dice } = builder;
  const sleeper = (): Draft => ({
    nice: NICE_MIN,
    steps: [{ repeat: dice.between(3, 4), steps: [{ sleep: SECOND }] }],
  });
  const hog = builder.thread([{ run: dice.between(SECOND, 2 * SECOND) }], dice.between(1, 2 * SECOND));
  return builder.finish([...times(dice.between(1, 2), sleeper), hog], 0);
}

/** Threads that run, sleep and wait across a few seconds of that many ticks. */
const fewSeconds = (second: number): WorkloadData => ({
  threads: [
    { name: 't1', steps: [{ run: 2 * second }, { sleep: second }, { run: 9 }] },
    { name: 't2', nice: 3, steps: [{ run: second }, { sleep: 2 * second + 1 }] },
    { name: 't3', nice: -4, steps: [{ run: 7 }, { sleep: 4 * second }] },
  ],
});

/**
 * Takes the load past 50 and recent_cpu past 1,400 and -1,400. Both fit in 17.14, but 100 times recent_cpu does not, and
 * nor does its product with twice the load.
 */
const heavy: WorkloadData = {
  threads: [
    { name: 't1', count: 66, nice: NICE_MAX, steps: [{ run: 2.3 * SECOND }] },
    { name: 't2', nice: NICE_MIN, steps: [{ sleep: 150 * SECOND }] },
  ],
};

/** The load builds up, and then dies away with nothing to run. */
const lull: WorkloadData = {
  threads: [{ name: 't1', count: 3, steps: [{ run: 2 * SECOND }, { sleep: 40 * SECOND }, { run: 9 }] }],
};

/** At 50 Hz, not every second ends on a fourth tick. */
export const mlfqsCases = [
  ...[50, 1000].map((frequency) => ({ workload: fewSeconds(frequency), frequency })),
  { workload: lull },
  { workload: heavy },
];
