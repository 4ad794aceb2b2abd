import type { Task } from '@pintos-ts/kernel-core';
import type { TestApi } from '../test.js';

/** Times in seconds from the moment at which it was made. */
export interface Stopwatch {
  /** The tick at which that many seconds will have passed. */
  tickAt(seconds: number): number;
  sleepUntil(seconds: number): Task;
  spinUntil(seconds: number): Task;
}

export function stopwatch({ timer, cpu }: TestApi): Stopwatch {
  const start = timer.ticks();
  const tickAt = (seconds: number): number => start + seconds * timer.frequency;
  return {
    tickAt,
    sleepUntil: (seconds) => timer.sleep(tickAt(seconds) - timer.ticks()),
    *spinUntil(seconds) {
      const end = tickAt(seconds);
      while (timer.ticks() < end) yield* cpu.spin();
    },
  };
}
