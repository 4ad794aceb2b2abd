import { firstAllowedOn, type SchedulerHost } from '@pintos-ts/kernel-core';
import type { Account, FairThread } from './account.js';
import type { RunQueue } from './run-queue.js';

type Host = Required<SchedulerHost<Account>>;

/** A busy CPU balances once in this many ticks. */
const INTERVAL = 16;

/** CPUs take their turns at different ticks, so that they do not all rob the same one. */
export const isTimeToBalance = (host: Host): boolean => (host.ticks + host.cpu) % INTERVAL === 0;

/** Takes half the difference between the busiest CPU's load and this one's, unless the difference is small. */
export function balance(host: Host, queues: readonly RunQueue[], here: RunQueue): void {
  const busiest = busiestFor(host, queues, here);
  if (busiest === undefined) return;
  let wanted = (busiest.load - here.load) / 2;
  if (4 * wanted < busiest.load) return;

  // Each CPU's vruntimes run on a clock of their own, so a thread keeps its distance from the minimum.
  const shift = here.updateMinimum() - busiest.updateMinimum();
  // Where both are running a thread, no more is taken than is wanted, or the odd one out would be passed round for ever.
  const mayOvershoot = here.running === undefined || busiest.running === undefined;
  const fits = (thread: FairThread): boolean => mayOvershoot || thread.data.weight <= wanted;
  for (let thread; wanted > 0 && (thread = firstAllowedOn(busiest.movable, here.cpu, fits));) {
    busiest.remove(thread);
    thread.data.setVruntime(thread.data.vruntime + shift);
    here.add(thread);
    wanted -= thread.data.weight;
  }
}

/** The most loaded of the CPUs that have a thread to give. One that is about to pick gets to choose first. */
function busiestFor(host: Host, queues: readonly RunQueue[], here: RunQueue): RunQueue | undefined {
  let busiest: RunQueue | undefined;
  for (const queue of queues) {
    if (queue.load <= (busiest ?? here).load || queue.isChallenged || host.runningOn(queue.cpu) === undefined) continue;
    if (firstAllowedOn(queue.movable, here.cpu)) busiest = queue;
  }
  return busiest;
}
