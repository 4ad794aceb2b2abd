import type { Thread } from '../types/thread.js';

/** Whether a thread's affinity allows a CPU. */
export function mayRunOn({ affinity }: Thread, cpu: number): boolean {
  return affinity === undefined || affinity.includes(cpu);
}
