import type { Kernel, Main, Program } from '@pintos-ts/kernel-core';
import { build, finish, nanoseconds, type Sampler } from './measure.js';
import { computing, pingPong } from './programs.js';

// Each gives the nanoseconds that one switch, tick or sleep takes.

const BATCH = 2_000_000;

/** Times a step of a program that is under way and never ends, so that neither creation nor exit is counted. */
export function steady(program: Program, kernel: Kernel = build.boot()): Sampler {
  kernel.start(program);
  return () => nanoseconds(() => kernel.step(BATCH) && fail(kernel.result?.report)) / BATCH;
}

function fail(report = ''): never {
  throw new Error(`the program ended early\n${report}`);
}

export const pingPongSwitch: Sampler = () => nanoseconds(() => finish(pingPong(BATCH / 2))) / BATCH;

export const mlfqsTick: Sampler = () => nanoseconds(() => finish(computing(BATCH), build.boot(['-mlfqs']))) / BATCH;

export function sleeping(ticks: number, boot = (): Kernel => build.boot()): Sampler {
  const program: Main = function* ({ timer }) {
    for (let i = 0; i < 100_000; i++) yield* timer.sleep(ticks);
  };
  return () => nanoseconds(() => finish(program, boot())) / 100_000;
}

function* bare(): Generator<undefined, never> {
  for (;;) yield;
}

/** The least that a switch could cost: resuming bare generators in a ring. */
export function floor(count: number): Sampler {
  const ring = Array.from({ length: count }, bare);
  function resumeAll(): void {
    for (let done = 0, next = 0; done < BATCH; done++) {
      (ring[next] as Generator).next();
      if (++next === count) next = 0;
    }
  }
  return () => nanoseconds(resumeAll) / BATCH;
}
