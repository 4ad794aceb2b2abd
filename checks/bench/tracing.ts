import type { Main } from '@pintos-ts/kernel-core';
import { record } from '@pintos-ts/trace';
import { build, duration, finish, medians, nanoseconds, type Benchmark, type Row } from './measure.js';
import { computing, pingPong, yielding } from './programs.js';

function overhead(what: string, program: Main, flags: string[] = []): Row[] {
  function recorded(): void {
    const kernel = build.boot(flags);
    const trace = record(kernel);
    finish(program, kernel);
    if (trace.dropped > 0) throw new Error('the trace is full, and dropping events is cheap');
  }
  const plain = (): void => finish(program, build.boot(flags));
  const [traced, untraced] = medians(
    11,
    () => nanoseconds(recorded),
    () => nanoseconds(plain),
  );
  const baseline = `untraced: ${duration(untraced)}`;
  return [{ work: `Recording ${what}`, result: duration(traced), baseline, ratio: traced / untraced }];
}

export const tracing: Record<string, Benchmark> = {
  'trace-yield': () => overhead('500,000 yields', yielding(10, 50_000)),
  'trace-crowd': () => overhead('200,000 yields of 100,000 threads', yielding(100_000, 2)),
  'trace-ping-pong': () => overhead('500,000 semaphore switches', pingPong(250_000)),
  'trace-mlfqs': () => overhead('500,000 MLFQS ticks', computing(500_000), ['-mlfqs']),
};
