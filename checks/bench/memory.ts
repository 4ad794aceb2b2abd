import type { Main, Task } from '@pintos-ts/kernel-core';
import { finish, liveBytes, size, type Benchmark, type Row } from './measure.js';
import { crowd, pingPong } from './programs.js';

const MILLION = 1_000_000;

/** Each has a name of its own, has run, and is blocked. */
function millionThreads(work: string, shareBody: boolean): Row[] {
  const before = liveBytes();
  let each = 0;
  finish(function* ({ thread, sync }) {
    const gate = sync.semaphore(0);
    const newBody = () =>
      function* (): Task {
        yield* gate.down();
      };
    const shared = newBody();
    for (let i = 0; i < MILLION; i++) yield* thread.create(`thread ${i}`, shareBody ? shared : newBody());
    yield* thread.yield();
    each = (liveBytes() - before) / thread.all().length;
  });
  return [{ work, result: size(each) }];
}

/** `marks` is the live memory after each tenth of the work. */
function flat(work: string, marks: number[]): Row[] {
  const [first, last] = [marks[0] as number, marks.at(-1) as number];
  return [{ work, result: size(last), baseline: `after a tenth: ${size(first)}`, ratio: last / first }];
}

function manyKernels(): Row[] {
  const marks = Array.from({ length: 10 }, () => {
    // Each is dropped with one thread still blocked.
    for (let i = 0; i < 1000; i++) finish(pingPong(3));
    return liveBytes();
  });
  return flat('10,000 kernels booted and dropped', marks);
}

function manyExits(): Row[] {
  const marks: number[] = [];
  const batch: Main = crowd(1000, () => function* (): Task {});
  finish(function* (api) {
    for (let done = 1000; done <= 10 * MILLION; done += 1000) {
      yield* api.thread.setPriority(31);
      yield* batch(api);
      if (done % MILLION === 0) marks.push(liveBytes());
    }
  });
  return flat('10,000,000 threads created and exited', marks);
}

export const memory: Record<string, Benchmark> = {
  'memory-threads': () => millionThreads('1,000,000 live threads, each', true),
  'memory-closures': () => millionThreads('  with a generator function of its own', false),
  'memory-kernels': manyKernels,
  'memory-exits': manyExits,
};
