import { divInt, floor, mul, ONE, saturate, type Fixed } from '@pintos-ts/fixed-point';
import { PRI_MAX, PRI_MIN } from '@pintos-ts/kernel-core';

// The 4.4BSD formulas, on raw 17.14 values. In 32 bits, 59 * loadAvg would wrap above a load of 2,221, so
// intermediates are plain numbers, which are exact at these sizes. Only what is stored is cut to 32 bits.

/** loadAvg = (59/60) loadAvg + (1/60) runnable */
export function nextLoadAvg(loadAvg: Fixed, runnable: number): Fixed {
  return saturate((59 * loadAvg + runnable * ONE) / 60);
}

/** decay = 2 loadAvg / (2 loadAvg + 1): the busier the machine, the longer CPU use is remembered. */
export function decayFactor(loadAvg: Fixed): Fixed {
  return saturate((2 * loadAvg * ONE) / (2 * loadAvg + ONE));
}

/** recentCpu = decay * recentCpu + nice */
export function decayed(recentCpu: Fixed, decay: Fixed, nice: number): Fixed {
  return saturate(mul(decay, recentCpu) + nice * ONE);
}

/** priority = PRI_MAX - recentCpu / 4 - 2 nice */
export function priorityOf(recentCpu: Fixed, nice: number): number {
  // Rounding down and toward zero differ only below 0, which is cut off anyway.
  const priority = PRI_MAX - 2 * nice + floor(divInt(recentCpu, -4));
  return Math.max(PRI_MIN, Math.min(PRI_MAX, priority));
}
