import { roundTicks } from '@pintos-ts/hw-timer';
import type { Block, PlannedThread, Step } from './plan.js';

/** The steps between one wait for I/O and the next. */
export interface Burst {
  /** The ticks of I/O that come first. */
  wait: number;
  /** Empty only in the last burst, if nothing follows the wait. */
  readonly steps: Step[];
  cpu: number;
}

/** Cuts a thread's steps at its I/O, one burst at a time, so that loops are never unrolled in memory. */
export function* burstsOf(block: Block): Generator<Burst, void> {
  let burst: Burst = { wait: 0, steps: [], cpu: 0 };
  // Every live thread with I/O holds this generator, so it makes a second only if it must.
  for (const step of block.steps.some(isLoopWithIo) ? exposingIo(block.steps, 1) : block.steps) {
    if (step.kind !== 'io') {
      burst.steps.push(step);
      burst.cpu = roundTicks(burst.cpu + cpuOf(step));
    } else if (burst.steps.length === 0) {
      burst.wait = roundTicks(burst.wait + step.amount);
    } else {
      yield burst;
      burst = { wait: step.amount, steps: [], cpu: 0 };
    }
  }
  yield burst;
}

export const firstBurst = (block: Block): Burst => burstsOf(block).next().value as Burst;

/** What a scheduler is first told of a thread's demand. */
export const firstDemand = (block: Block): number => (block.hasIo ? firstBurst(block) : block).cpu;

export function startOf(arrival: number, block: Block): PlannedThread['start'] {
  if (!block.hasIo) return arrival;
  const { wait, steps } = firstBurst(block);
  return steps.length > 0 ? roundTicks(arrival + wait) : undefined;
}

export function cpuOf(step: Step): number {
  if (step.kind === 'repeat') return step.amount * step.cpu;
  return step.kind === 'run' || step.kind === 'spin' ? roundTicks(step.amount) : 0;
}

const isLoopWithIo = (step: Step): boolean => step.kind === 'repeat' && step.hasIo;

/** Opens only the loops that have I/O in them. */
function* exposingIo(steps: readonly Step[], times: number): Generator<Step, void> {
  for (let round = 0; round < times; round++) {
    for (const step of steps) {
      if (step.kind === 'repeat' && step.hasIo) yield* exposingIo(step.steps, step.amount);
      else yield step;
    }
  }
}
