import type { KernelApi, Main, Task } from '@pintos-ts/kernel-core';
import { readWorkload } from '@pintos-ts/workload';
import { build, duration, finish, grouped, liveBytes, medians, nanoseconds, size } from './measure.js';
import type { Benchmark, Row } from './measure.js';
import { periodic } from './periodic.js';
import { tables } from './tables.js';

/** Prepares work of some size. The work calls `atPeak` when it holds the most memory. */
type Job = (count: number) => (atPeak: () => void) => void;

/** From 0 up to `range`, in no order, so that no queue has it easy. */
const scattered = (index: number, range: number): number => (Math.imul(index + 1, 0x9e3779b1) >>> 8) % range;

const inKernel =
  (make: (count: number, atPeak: () => void) => Main): Job =>
  (count) =>
  (atPeak) =>
    finish(make(count, atPeak));

/** Creates threads of mixed priorities, which run when main gives way. */
function* spawn({ thread }: KernelApi, count: number, body: (index: number) => Task): Task {
  yield* thread.setPriority(63);
  for (let i = 0; i < count; i++) yield* thread.create('thread', () => body(i), { priority: 1 + scattered(i, 62) });
}

const threads = inKernel(
  (count, atPeak) =>
    function* (api) {
      yield* spawn(api, count, () => api.thread.yield());
      atPeak();
      yield* api.thread.setPriority(0);
    },
);

const waiters = inKernel(
  (count, atPeak) =>
    function* (api) {
      const lock = api.sync.lock();
      yield* lock.acquire();
      yield* spawn(api, count, function* () {
        yield* lock.acquire();
        yield* lock.release();
      });
      yield* api.timer.sleep(1);
      atPeak();
      yield* lock.release();
      yield* api.thread.setPriority(0);
    },
);

const sleepers = inKernel(
  (count, atPeak) =>
    function* (api) {
      yield* spawn(api, count, (index) => api.timer.sleep(2 + scattered(index, count)));
      yield* api.timer.sleep(1);
      atPeak();
      yield* api.timer.sleep(count + 2);
    },
);

function tableOf(count: number): string {
  const lines = Array.from({ length: count }, (_, i) => `P${i},${3 * i},${1 + scattered(i, 9)},${scattered(i, 64)}`);
  return ['name,arrival,burst,priority', ...lines].join('\n');
}

const rows: Job = (count) => {
  const file = Buffer.from(tableOf(count));
  return (atPeak) => {
    const { outcome, report } = readWorkload(file).run(build, { onBoot: (kernel) => kernel.on('halt', atPeak) });
    if (outcome !== 'finished') throw new Error(report);
  };
};

function tenfold(what: string, job: Job, count: number): Row[] {
  const works = [job(10 * count), job(count)] as const;
  const timer = (work: ReturnType<Job>) => (): number => {
    liveBytes();
    return nanoseconds(() => work(() => {}));
  };
  const [slow, quick] = medians(count > 10_000 ? 3 : 9, timer(works[0]), timer(works[1]));
  const [large = 0, small = 0] = works.map((work) => {
    const before = liveBytes();
    let peak = before;
    work(() => (peak = liveBytes()));
    return peak - before;
  });
  const [work, less] = [`${grouped(10 * count)} ${what}`, grouped(count)];
  return [
    { work, result: duration(slow), baseline: `${less}: ${duration(quick)}`, ratio: slow / quick },
    { work: '  their memory', result: size(large), baseline: size(small), ratio: large / small },
  ];
}

const JOBS = { threads, 'lock waiters': waiters, sleepers, 'workload rows': rows };

const tenfolds: Record<string, Benchmark> = Object.fromEntries(
  Object.entries(JOBS).flatMap(([what, job]) =>
    [10_000, 100_000].map((count) => [
      `scale-${what.replace(' ', '-')}-${10 * count}`,
      () => tenfold(what, job, count),
    ]),
  ),
);

export const scale: Record<string, Benchmark> = { ...tenfolds, 'million-rows': tables(tableOf), periodic };
