import type { Program } from '@pintos-ts/kernel-core';
import type { Breach } from '../contract/breach.js';
import { trial } from '../contract/trial.js';
import type { Referee } from '../rules/referee.js';
import { STEPS_PER_TICK, type Subject, type Watched } from '../search/subject.js';

/** Runs a workload before a referee. If the scheduler hangs or brings the kernel down, returns how. */
export function play(referee: Referee, subject: Subject, program: Program, watched: Watched): Breach | undefined {
  const { kernel } = referee;
  let returned = watched(() => {
    referee.start(program);
    referee.step(STEPS_PER_TICK);
  });
  for (let isCleared = false; returned && !referee.isOver;) {
    const before = kernel.now;
    returned = watched(() => referee.step(STEPS_PER_TICK));
    if (isCleared || referee.isOver || kernel.now - before >= 1) continue;
    // Time all but stands still, which may be the workload's doing or the scheduler's.
    const breach = trial(subject, program, watched);
    if (breach) return breach;
    isCleared = true;
  }
  const { result } = kernel;
  if (returned && !(result?.outcome === 'panic' && result.cause === 'scheduler')) return undefined;
  // If it does not happen again, the scheduler has kept state from one boot to the next.
  const message = `One run of a workload broke down, and the next did not.\n${result?.report ?? 'It hung.'}`;
  return trial(subject, program, watched) ?? { rule: 'unrepeatable', methods: ['create'], message, calls: [] };
}
