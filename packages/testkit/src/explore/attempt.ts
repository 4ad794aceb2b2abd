import type { Kernel, Program, RunResult } from '@pintos-ts/kernel-core';

export const STEPS_AT_A_TIME = 100;

/** What one run came to. */
export interface Attempt {
  /** Absent if it was cut off. */
  readonly result: RunResult | undefined;
  /** In simulated seconds. */
  readonly duration: number;
  /** Rounded up. */
  readonly steps: number;
  readonly switches: number;
  /** The same for runs that did the same things in the same order, at whatever times. */
  readonly order: number;
  /** A replay held a thread, and nothing came between. The scheduler allows no such preemption, so the run is void. */
  readonly isFutile: boolean;
}

export function attempt(kernel: Kernel, program: Program, mostSteps: number): Attempt {
  let switches = 0;
  // Two 32-bit hashes, so that a million schedules are unlikely to share one.
  let [high, low] = [1, 1];
  function note(kind: number, thread: number): void {
    high = Math.imul(high ^ (high >>> 15) ^ (thread * 8 + kind), 0x85ebca6b);
    low = Math.imul(low ^ (low >>> 13) ^ (thread * 8 + kind), 0xc2b2ae35);
  }
  kernel.on('switch', ({ to, cpu }) => {
    switches++;
    note(7, to.id);
    if (kernel.cpus > 1) note(7, ~cpu);
  });
  if (kernel.cpus > 1) kernel.on('spin', ({ thread }) => note(4, ~thread.id));
  for (const [kind, name] of (['create', 'block', 'wake', 'exit', 'acquire', 'release', 'print'] as const).entries()) {
    kernel.on(name, ({ thread }) => thread && note(kind, thread.id));
  }

  let isFutile = false;
  kernel.on('held', (hold) => (isFutile ||= hold.isFutile));

  let steps = 0;
  for (kernel.start(program); !kernel.result && !isFutile && steps < mostSteps; steps += STEPS_AT_A_TIME)
    kernel.step(STEPS_AT_A_TIME);
  const order = (high >>> 11) * 2 ** 32 + (low >>> 0);
  return { result: kernel.result, duration: kernel.now / kernel.frequency, steps, switches, order, isFutile };
}

export const reached = ({ result }: Attempt, limit: 'time' | 'calls'): boolean =>
  result?.outcome === 'timeout' && result.limit === limit;

export function isSameRun(one: Attempt, other: Attempt): boolean {
  const traits = ({ order, duration, result }: Attempt): string =>
    JSON.stringify([
      order,
      duration,
      result?.printed,
      result?.outcome === 'panic' && result.cause === 'thrown' && result.message,
    ]);
  return traits(one) === traits(other);
}
