import { consoleTest, range, type PintosTest } from '../test.js';
import { exactly, within } from '../verdicts.js';
import { stopwatch } from './stopwatch.js';

// Who gets the CPU under the advanced scheduler.

/** Threads of these nice values spin for 30 seconds, and should see about `shares` ticks each. */
function shareTest(name: string, points: number, nices: number[], shares: number[], tolerance: number): PintosTest {
  const about = nices.some((nice) => nice !== 0)
    ? `Of ${nices.length} busy threads, those with higher nice values must get less of the CPU, as the formulas give.`
    : `The CPU must be shared evenly among ${nices.length} busy threads of the same nice value.`;
  return consoleTest(
    { name, points, about },
    function* (api) {
      const { thread, timer, cpu, msg } = api;
      const clock = stopwatch(api);
      const spinners = nices.map((nice) => ({ nice, ticksSeen: 0 }));
      yield* thread.setNice(-20);
      for (const [i, spinner] of spinners.entries()) {
        yield* thread.create(`load ${i}`, function* () {
          yield* thread.setNice(spinner.nice);
          yield* clock.sleepUntil(5);
          const end = clock.tickAt(35);
          for (let last = 0, now = timer.ticks(); now < end; last = now, now = timer.ticks()) {
            if (now !== last) spinner.ticksSeen++;
            yield* cpu.spin();
          }
        });
      }
      yield* timer.sleep(40 * timer.frequency);
      spinners.forEach(({ ticksSeen }, i) => msg(`Thread ${i} received ${ticksSeen} ticks.`));
    },
    within({
      label: 'thread',
      pattern: /^Thread (\d+) received (\d+) ticks\./,
      expected: [...shares.entries()],
      tolerance,
    }),
  );
}

const block = consoleTest(
  {
    name: 'mlfqs-block',
    points: 5,
    about: 'The recent CPU of a blocked thread must go on decaying, so that it wakes with a high priority.',
  },
  function* (api) {
    const { thread, timer, sync, msg } = api;
    const lock = sync.lock('shared');
    msg('Main thread acquiring lock.');
    yield* lock.acquire();
    msg('Main thread creating block thread, sleeping 25 seconds...');
    yield* thread.create('block', function* () {
      msg('Block thread spinning for 20 seconds...');
      yield* stopwatch(api).spinUntil(20);
      msg('Block thread acquiring lock...');
      yield* lock.acquire();
      msg('...got it.');
    });
    yield* timer.sleep(25 * timer.frequency);
    msg('Main thread spinning for 5 seconds...');
    yield* stopwatch(api).spinUntil(5);
    msg('Main thread releasing lock.');
    yield* lock.release();
    msg('Block thread should have already acquired lock.');
  },
  exactly([
    'Main thread acquiring lock.',
    'Main thread creating block thread, sleeping 25 seconds...',
    'Block thread spinning for 20 seconds...',
    'Block thread acquiring lock...',
    'Main thread spinning for 5 seconds...',
    'Main thread releasing lock.',
    '...got it.',
    'Block thread should have already acquired lock.',
  ]),
);

export const shareTests = [
  shareTest('mlfqs-fair-2', 5, [0, 0], [1500, 1500], 50),
  shareTest(
    'mlfqs-fair-20',
    3,
    Array<number>(20).fill(0),
    range(20).map((i) => (i < 10 ? 152 : 148)),
    20,
  ),
  shareTest('mlfqs-nice-2', 4, [0, 5], [1904, 1096], 50),
  shareTest('mlfqs-nice-10', 2, range(10), [672, 588, 492, 408, 316, 232, 152, 92, 40, 8], 25),
  block,
];
