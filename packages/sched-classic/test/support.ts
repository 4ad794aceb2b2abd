import { defineKernel } from '@pintos-ts/kernel-core';
import { classic, hrrn, ljf, lrtf, mlfq, mlq, priorityNp, priorityP, priorityRr } from '../src/index.js';

export const build = defineKernel({
  schedulers: [...classic(), priorityNp(), priorityP(), priorityRr(), hrrn(), mlfq(), ljf(), lrtf(), mlq()],
});

/**
 * Runs jobs named A, B, ..., whose `bursts` are CPU and I/O times by turns. Returns when each finished, and every
 * dispatch with the scheduler's reason.
 */
export function run(flags, jobs, options = {}) {
  const kernel = build.boot(flags.split(' '), options);
  const finishes = [];
  const dispatches = [];
  kernel.on('switch', ({ time, to, cpu }) => {
    dispatches.push({ time, cpu, name: to.isIdle ? '-' : to.name, why: to.isIdle || kernel.explanation.reason(to) });
  });
  const result = kernel.run({
    arrivals: ({ cpu, timer, thread }) =>
      jobs.map(({ bursts, params, ...job }, index) => ({
        ...job,
        name: String.fromCharCode(65 + index),
        params: { burst: bursts[0], ...params },
        *body() {
          yield* cpu.compute(bursts[0]);
          for (let next = 2; next < bursts.length; next += 2) {
            thread.setParams({ burst: bursts[next], burstStart: thread.current().cpuTime });
            yield* timer.sleepUntil(timer.now() + bursts[next - 1]);
            yield* cpu.compute(bursts[next]);
          }
          finishes[index] = timer.now();
        },
      })),
  });
  if (result.outcome !== 'finished') throw new Error(result.message);
  const turns = dispatches.filter(({ name }) => name !== '-');
  return { finishes, dispatches, turns, story: turns.map(({ name, time }) => name + time).join(' ') };
}

/** Seeded whole numbers, both bounds included. */
export function dice(seed) {
  return (min, max) => min + (((seed = (Math.imul(seed, 1664525) + 1013904223) >>> 0) >>> 8) % (max - min + 1));
}

export const times = (count, make) => Array.from({ length: count }, (_, index) => make(index));
