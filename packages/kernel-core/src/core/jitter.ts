import { wantCpu } from './cpu.js';
import { seededRandom } from './random.js';
import type { Tcb } from './tcb.js';

/** Makes a thread spend a little time where it stands. */
export type Jitter = (thread: Tcb) => void;

/** Longest delays, in ticks. Short ones let a thread get far before it is preempted; long ones preempt it often. */
const SCALES = [1 / 16, 1 / 8, 1 / 4, 1 / 2, 1, 2, 4, 8];

export function createJitter(seed: number): Jitter {
  const random = seededRandom(seed);
  const scale = SCALES[Math.floor(random() * SCALES.length)] as number;
  return (thread) => {
    if (!thread.interruptsOn || thread.computing) return;
    // Squared, so that most calls are quick and a few are slow. Thousandths keep the times readable.
    const share = random();
    wantCpu(thread, Math.ceil(share * share * scale * 1000) / 1000);
  };
}
