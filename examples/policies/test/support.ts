import { defineKernel } from '@pintos-ts/kernel-core';

/** Runs threads given as `name: [options, body]`, and returns when each finished. */
export function finishes(plugin, threadsFor, flags = [], options = {}) {
  const times = {};
  const kernel = defineKernel({ schedulers: [plugin] }).boot(flags, options);
  kernel.on('exit', ({ thread, time }) => (times[thread.name] = time));
  const { outcome } = kernel.run({
    arrivals: (api) => Object.entries(threadsFor(api)).map(([name, [more, body]]) => ({ name, body, ...more })),
  });
  return outcome === 'finished' ? times : outcome;
}

/** Takes the locks in turn, with that much work after each, and then lets them all go. */
export const holding = ({ cpu }, ticks, ...locks) =>
  function* () {
    for (const lock of locks) {
      yield* lock.acquire();
      yield* cpu.compute(ticks);
    }
    for (const lock of locks.toReversed()) yield* lock.release();
  };
