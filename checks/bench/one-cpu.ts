import { runTests } from '@pintos-ts/pintos-tests';
import { defineKernel } from '@pintos-ts/kernel-core';
import { rr } from '@pintos-ts/sched-classic';
import { defineWorkload } from '@pintos-ts/workload';
import { build, finish, liveBytes, nanoseconds, type Sampler } from './measure.js';
import { crowd, yielding } from './programs.js';
import { mlfqsTick, pingPongSwitch, sleeping, steady } from './samplers.js';

// The figures that are held against the first release. This file may use only what that release had.

const MANY = 100_000;

function bytesPerThread(): number {
  const marks: number[] = [];
  finish(function* (api) {
    // The first batch is not counted, since the last run's kernel may still be let go during it.
    while (marks.length < 2) {
      yield* crowd(
        MANY,
        ({ timer }) =>
          () =>
            timer.sleep(1),
      )(api);
      marks.push(liveBytes());
    }
  });
  return ((marks[1] as number) - (marks[0] as number)) / MANY;
}

function workloadRow(): Sampler {
  const threads = Array.from({ length: MANY }, (_, i) => ({
    name: `P${i}`,
    arrival: i * 4.5,
    steps: [{ run: 1 + (i % 7) }],
  }));
  const [workload, roundRobin] = [defineWorkload({ threads }), defineKernel({ schedulers: [rr()] })];
  return () => nanoseconds(() => workload.run(roundRobin)) / MANY;
}

const allTests: Sampler = () => nanoseconds(() => runTests(build));

/** One run is too short for the JIT to finish its work. */
function warmTests(): Sampler {
  for (let round = 0; round < 30; round++) allTests();
  return allTests;
}

/** Only a copy's first run is cold. */
function coldTests(): Sampler {
  let first: number | undefined;
  return () => (first ??= allTests());
}

export const figures = {
  'Yield among 2 threads': () => steady(yielding(2, Infinity)),
  'Yield among 100,000': () => steady(yielding(MANY, Infinity)),
  'Semaphore ping-pong': () => pingPongSwitch,
  'MLFQS tick': () => mlfqsTick,
  'A long sleep': () => sleeping(900_000_000),
  "A thread's creation and exit": () => () => nanoseconds(() => finish(crowd(MANY, () => function* () {}))) / MANY,
  'A workload row under rr': workloadRow,
  'The 27 tests, warm': warmTests,
  'The 27 tests, cold': coldTests,
  "A thread's memory": () => bytesPerThread,
} satisfies Record<string, () => Sampler>;
