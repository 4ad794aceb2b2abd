import type { Program } from '@pintos-ts/kernel-core';
import { build, duration, medians, nanoseconds, type Benchmark, type Row, type Sampler } from './measure.js';
import { sleeping } from './samplers.js';

const SWITCHES = 500_000;
const ROUNDS = 11;

/** Twice as many threads as CPUs compute for a while and yield, for ever. Gives the nanoseconds per switch. */
function busy(cpus: number, burstOf: (thread: number) => number): Sampler {
  let switches = 0;
  const program: Program = {
    arrivals: ({ cpu, thread }) =>
      Array.from({ length: 2 * cpus }, (_, index) => ({
        name: 'thread',
        *body() {
          for (const burst = burstOf(index); ; switches++) {
            yield* cpu.compute(burst);
            yield* thread.yield();
          }
        },
      })),
  };
  const kernel = build.boot([], { cpus });
  kernel.start(program);
  function runBatch(): void {
    for (switches = 0; switches < SWITCHES;) if (kernel.step(1000)) throw new Error(kernel.result?.report);
  }
  return () => nanoseconds(runBatch) / switches;
}

function on64(work: string, samplerOn: (cpus: number) => Sampler): Row[] {
  const [many, one] = medians(ROUNDS, samplerOn(64), samplerOn(1));
  return [{ work, result: duration(many), baseline: `one CPU: ${duration(one)}`, ratio: many / one }];
}

function longSleep(): Row[] {
  const boot = (): ReturnType<typeof build.boot> => build.boot([], { cpus: 64 });
  const [long, short] = medians(ROUNDS, sleeping(900_000_000, boot), sleeping(900, boot));
  const work = 'A sleep of 900,000,000 ticks on 64 idle CPUs';
  return [{ work, result: duration(long), baseline: `900 ticks: ${duration(short)}`, ratio: long / short }];
}

export const severalCpus: Record<string, Benchmark> = {
  'cpus-whole': () => on64('A switch on 64 busy CPUs, whole ticks', (cpus) => busy(cpus, (i) => 1 + (i % 3))),
  'cpus-apart': () =>
    on64('  with each switch at an instant of its own', (cpus) => busy(cpus, (i) => 1 + Math.sqrt(i + 0.5) / 7)),
  'cpus-brief': () =>
    on64('  and with bursts of a tenth of a tick', (cpus) => busy(cpus, (i) => 0.05 + Math.sqrt(i + 0.5) / 150)),
  'cpus-sleep': longSleep,
};
