import type { Kernel } from '@pintos-ts/kernel-core';
import { STEPS_AT_A_TIME } from './attempt.js';
import type { Run, Runner } from './runner.js';

/** A suspect is given this many times the time limit in which to wake. */
const GRACE = 16;

/**
 * The ids of the threads that starve in a run that the time limit has stopped, as it stopped the plain one. Delays alone
 * can keep a thread waiting until the limit, so the run is made again and followed further.
 */
export async function starvedIn(runner: Runner, run: Run, plain: Run): Promise<number[]> {
  const { timeLimit } = runner;
  if (timeLimit === undefined || !run.waits || !plain.waits) return [];
  const suspects = new Set(run.waits.unlike(plain.waits).map(({ thread }) => thread.id));
  if (suspects.size === 0) return [];

  const [kernel, program] = await runner.boot(run.schedule, { timeLimit: GRACE * timeLimit, callSites: 0 });
  const limit = timeLimit * kernel.frequency;
  const idleTime = watchIdleTime(kernel, limit);
  kernel.on('wake', ({ thread, time }) => time > limit / 2 && suspects.delete(thread.id));
  // Delays add only busy time. Once the machine has idled for as long as the whole plain run, they are not to blame.
  for (kernel.start(program); !kernel.result && suspects.size > 0 && idleTime() < limit;) kernel.step(STEPS_AT_A_TIME);
  // A token's few delays are long past, but jitter's go on, and may overload the machine for good.
  const isProven = idleTime() >= limit || (run.schedule.seed === undefined && kernel.result?.outcome === 'timeout');
  return isProven ? [...suspects] : [];
}

/** For how long every CPU has been idle, counting from the time `start`. */
function watchIdleTime(kernel: Kernel, start: number): () => number {
  let [busyCpus, since, total] = [0, start, 0];
  const until = (time: number): number => total + (busyCpus === 0 ? Math.max(0, time - since) : 0);
  kernel.on('switch', ({ from, to, time }) => {
    total = until(time);
    since = Math.max(start, time);
    busyCpus += Number(from.isIdle) - Number(to.isIdle);
  });
  return () => until(kernel.now);
}
