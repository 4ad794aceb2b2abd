import type { Task } from '@pintos-ts/kernel-core';
import { consoleTest, range, type TestApi, type Verdict } from '../test.js';
import { passed, within } from '../verdicts.js';
import { stopwatch, type Stopwatch } from './stopwatch.js';

// The load average and recent CPU, held against floating-point models.

const hundredths = (value: number): string => (value / 100).toFixed(2);

/** 2, 4, ... 178 */
const JUDGED_SECONDS = range(89).map((i) => 2 * i + 2);

/** The load at each second, given how many threads are runnable in each. */
function modelLoad(runnable: (second: number) => number): number[] {
  let load = 0;
  return [load, ...range(180).map((second) => (load = (59 * load + runnable(second)) / 60))];
}

function loadNear(tolerance: number, runnable: (second: number) => number): Verdict {
  const load = modelLoad(runnable);
  const expected = JUDGED_SECONDS.map((t) => [t, load[t + 1] as number] as const);
  return within({ label: 'seconds', pattern: /^After (\d+) seconds, load average=(\d+\.\d+)\./, expected, tolerance });
}

function* watchLoad({ thread, msg }: TestApi, clock: Stopwatch): Task {
  for (let t = 0; t < 180; t += 2) {
    yield* clock.sleepUntil(10 + t);
    msg(`After ${t} seconds, load average=${hundredths(thread.getLoadAvg())}.`);
  }
}

const load1 = consoleTest(
  {
    name: 'mlfqs-load-1',
    points: 5,
    about: 'One busy thread must raise the load average past 0.50 in 38 to 45 seconds, and sleep must lower it.',
  },
  function* ({ thread, timer, cpu, msg, fail }) {
    const start = timer.ticks();
    const seconds = (): number => Math.floor(timer.elapsed(start) / timer.frequency);
    for (;;) {
      const load = thread.getLoadAvg();
      if (load > 100) fail(`one thread raised the load average to ${hundredths(load)} after ${seconds()} seconds`);
      if (load > 50) break;
      if (seconds() >= 46) fail(`the load average is still only ${hundredths(load)} after 46 seconds`);
      yield* cpu.spin();
    }
    if (seconds() < 38) fail(`the load average passed 0.50 after only ${seconds()} seconds`);
    msg(`The load average passed 0.50 after ${seconds()} seconds of spinning.`);

    yield* timer.sleep(10 * timer.frequency);
    const load = thread.getLoadAvg();
    if (load < 0 || load > 50) fail(`10 seconds of sleep left the load average at ${hundredths(load)}`);
    msg(`10 seconds of sleep brought it down to ${hundredths(load)}.`);
    msg('PASS');
  },
  passed,
);

const load60 = consoleTest(
  {
    name: 'mlfqs-load-60',
    points: 5,
    about: 'The load average must rise and fall by its formula as 60 threads spin for a minute, then sleep.',
  },
  function* (api) {
    const clock = stopwatch(api);
    for (const i of range(60)) {
      yield* api.thread.create(`load ${i}`, function* () {
        yield* api.thread.setNice(20);
        yield* clock.sleepUntil(10);
        yield* clock.spinUntil(70);
        yield* clock.sleepUntil(130);
      });
    }
    yield* watchLoad(api, clock);
  },
  loadNear(3.5, (second) => (second < 60 ? 60 : 0)),
);

const loadAvg = consoleTest(
  {
    name: 'mlfqs-load-avg',
    points: 3,
    about: 'The load average must follow its formula as 60 threads start, then stop, one a second.',
  },
  function* (api) {
    const clock = stopwatch(api);
    for (const i of range(60)) {
      yield* api.thread.create(`load ${i}`, function* () {
        yield* clock.sleepUntil(10 + i);
        yield* clock.spinUntil(70 + i);
        yield* clock.sleepUntil(120);
      });
    }
    yield* api.thread.setNice(-20);
    yield* watchLoad(api, clock);
  },
  loadNear(2.5, (second) => (second < 60 ? second : Math.max(0, 120 - second))),
);

function modelRecentCpu(): number[] {
  let recent = 0;
  return modelLoad(() => 1).map((load) => (recent = ((recent + 100) * 2 * load) / (2 * load + 1)));
}

const recent1 = consoleTest(
  {
    name: 'mlfqs-recent-1',
    points: 5,
    about: 'The recent CPU of one busy thread must grow each tick and decay each second by its formula.',
  },
  function* (api) {
    const { thread, timer, msg } = api;
    // PintOS wakes a tick past the whole second. On it, a scheduler may count the waker in the load, or not.
    do yield* timer.sleep(10 * timer.frequency + 1);
    while (thread.getRecentCpu() > 700);
    const clock = stopwatch(api);
    for (let t = 2; t <= 180; t += 2) {
      yield* clock.spinUntil(t);
      const [recent, load] = [thread.getRecentCpu(), thread.getLoadAvg()].map(hundredths);
      msg(`After ${t} seconds, recent_cpu is ${recent}, load_avg is ${load}.`);
    }
  },
  within({
    label: 'seconds',
    pattern: /^After (\d+) seconds, recent_cpu is (\d+\.\d+),/,
    expected: [...modelRecentCpu().entries()].filter(([t]) => JUDGED_SECONDS.includes(t)),
    tolerance: 2.5,
  }),
);

export const loadTests = [load1, load60, loadAvg, recent1];
