import { PRI_MIN } from '@pintos-ts/kernel-core';
import { consoleTest, range, shuffledPriorities, type PintosTest } from '../test.js';
import { exactly } from '../verdicts.js';

const PERIODS = [10, 20, 30, 40, 50];

/** Five threads with different periods must wake in order of time. */
function periodicSleepers(name: string, iterations: number, about: string): PintosTest {
  const products = PERIODS.flatMap((period) => range(iterations).map((n) => (n + 1) * period)).sort((a, b) => a - b);
  const ascending = exactly(products.map((product) => `product=${product}`));
  return consoleTest(
    { name, points: 4, about },
    function* ({ thread, timer, sync, msg }) {
      const base = timer.ticks() + 100;
      const lock = sync.lock('output');
      const wakeUps: string[] = [];
      for (const [id, period] of PERIODS.entries()) {
        yield* thread.create(`thread ${id}`, function* () {
          for (let n = 1; n <= iterations; n++) {
            yield* timer.sleep(base + n * period - timer.ticks());
            yield* lock.acquire();
            wakeUps.push(`thread ${id}: duration=${period}, iteration=${n}, product=${n * period}`);
            yield* lock.release();
          }
        });
      }
      yield* timer.sleep(200 + 50 * iterations);
      wakeUps.forEach(msg);
    },
    (lines) => ascending(lines.flatMap((line) => /product=\d+$/.exec(line) ?? [])),
  );
}

const simultaneous = consoleTest(
  {
    name: 'alarm-simultaneous',
    points: 4,
    about: 'Threads that sleep until the same tick must all wake on that tick.',
  },
  function* ({ thread, timer, msg }) {
    const [threads, iterations] = [3, 5];
    msg(`Creating ${threads} threads to sleep ${iterations} times each.`);
    msg('Each thread sleeps 10 ticks each time.');
    msg('Within an iteration, all threads should wake up on the same tick.');
    const base = timer.ticks() + 100;
    const times: number[] = [];
    for (const id of range(threads)) {
      yield* thread.create(`thread ${id}`, function* () {
        yield* timer.sleep(1);
        for (let n = 1; n <= iterations; n++) {
          yield* timer.sleep(base + 10 * n - timer.ticks());
          times.push(timer.elapsed(base));
          yield* thread.yield();
        }
      });
    }
    yield* timer.sleep(250);
    times.forEach((time, i) => {
      const when = i === 0 ? `after ${time} ticks` : `${time - (times[i - 1] as number)} ticks later`;
      msg(`iteration ${Math.floor(i / threads)}, thread ${i % threads}: woke up ${when}`);
    });
  },
  exactly([
    'Creating 3 threads to sleep 5 times each.',
    'Each thread sleeps 10 ticks each time.',
    'Within an iteration, all threads should wake up on the same tick.',
    ...range(5).flatMap((n) => [
      `iteration ${n}, thread 0: woke up ${n === 0 ? 'after 10 ticks' : '10 ticks later'}`,
      `iteration ${n}, thread 1: woke up 0 ticks later`,
      `iteration ${n}, thread 2: woke up 0 ticks later`,
    ]),
  ]),
);

const byPriority = consoleTest(
  {
    name: 'alarm-priority',
    points: 4,
    about: 'Threads that wake on the same tick must run in order of priority, highest first.',
  },
  function* ({ thread, timer, sync, cpu, msg }) {
    const wakeTick = timer.ticks() + 5 * timer.frequency;
    const done = sync.semaphore(0, 'done');
    function* sleeper(): Generator<unknown, void> {
      const start = timer.ticks();
      while (timer.elapsed(start) === 0) yield* cpu.spin();
      yield* timer.sleep(wakeTick - timer.ticks());
      msg(`Thread ${thread.current().name} woke up.`);
      yield* done.up();
    }
    for (const priority of shuffledPriorities(5)) yield* thread.create(`priority ${priority}`, sleeper, { priority });
    yield* thread.setPriority(PRI_MIN);
    for (let i = 0; i < 10; i++) yield* done.down();
  },
  exactly(range(10).map((i) => `Thread priority ${30 - i} woke up.`)),
);

function noSleep(name: string, ticks: number): PintosTest {
  return consoleTest(
    { name, points: 1, about: `A sleep of ${ticks} ticks must return, and not hang or panic.` },
    function* ({ timer, msg }) {
      yield* timer.sleep(ticks);
      msg('PASS');
    },
    exactly(['PASS']),
  );
}

export const alarmTests = [
  periodicSleepers('alarm-single', 1, 'Five threads that each sleep once must wake in order of time.'),
  periodicSleepers('alarm-multiple', 7, 'Five threads that each sleep seven times must wake in order of time.'),
  simultaneous,
  byPriority,
  noSleep('alarm-zero', 0),
  noSleep('alarm-negative', -100),
];
