import { seededRandom } from '../sched/random.js';
import type { Tcb } from '../state/tcb.js';
import { wantCpu } from '../time/waiting.js';

// Users keep seeds to replay runs, so these tables and the order of the draws must never change.

/** One delay in this many is a stall. Some bugs need a switch at nearly every call, others one switch in a long run. */
const STALL_ODDS = [2, 2, 2, 2, 3, 3, 4, 6, 12, 24, 64, 192];
/** The longest stall, in ticks. The larger ones outlast a slice wherever in it they begin. */
const STALL_LIMITS = [2, 8, 16, 32];

export function createJitter(seed: number, cpus: number): (thread: Tcb) => void {
  const random = seededRandom(seed);
  const draw = (values: number[]): number => values[Math.floor(random() * values.length)] as number;
  const stallChance = 1 / draw(STALL_ODDS);
  const stallLimit = draw(STALL_LIMITS);
  return (thread) => {
    // With interrupts off, only another CPU could make use of the delay.
    if ((!thread.interruptsOn && cpus === 1) || thread.computing) return;
    const limit = random() < stallChance ? stallLimit : stallChance / 2;
    // Thousandths keep the times readable.
    wantCpu(thread, Math.ceil(random() * limit * 1000) / 1000);
  };
}
