import { defineKernel } from '@pintos-ts/kernel-core';
import { dm, edf, llf, rm } from '../src/index.js';

export const build = defineKernel({ schedulers: [edf(), rm(), dm(), llf()] });

/** Runs periodic tasks that all start at 0, and returns each one's response times. */
export function responses(name, tasks, until, options = {}) {
  const times = tasks.map(() => []);
  const result = build.boot([`-sched=${name}`], options).run({
    arrivals: ({ cpu, timer, thread }) =>
      tasks.map(({ cost, period, deadline = period }, index) => ({
        name: `t${index}`,
        params: { period, deadline, release: 0, due: deadline },
        *body() {
          for (let release = 0; release < until;) {
            yield* cpu.compute(cost);
            times[index].push(timer.now() - release);
            release += period;
            thread.setParams({ release, due: release + deadline });
            if (release < until) yield* release > timer.now() ? timer.sleepUntil(release) : thread.yield();
          }
        },
      })),
  });
  if (result.outcome !== 'finished') throw new Error(result.message);
  return times;
}

/** Seeded whole numbers, both bounds included. */
export function dice(seed) {
  return (min, max) => min + (((seed = (Math.imul(seed, 1664525) + 1013904223) >>> 0) >>> 8) % (max - min + 1));
}
