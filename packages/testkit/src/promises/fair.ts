import type { Thread } from '@pintos-ts/kernel-core';
import type { WorkloadData } from '@pintos-ts/workload';
import type { Evidence, Rule, WatchedRun, Watcher } from '../rules/rule.js';
import { allSteps, isCreate } from '../search/steps.js';
import { ticketsFor, weightOf } from '../search/weights.js';
import { followStretches, inTicks, rounded, SLACK, type Life, type Stretch } from './stretches.js';

/** How much of its share a thread is owed. The rest lets a policy have its own table of weights, and be a little lumpy. */
const OWED = 0.9;
/** What `stride` and `lottery` give a thread that has none. */
const USUAL_TICKETS = 100;

const hasTickets = ({ thread }: Life): boolean => Number(thread.params.tickets) > 0;
const ticketsOf = (life: Life): number => (hasTickets(life) ? Number(life.thread.params.tickets) : USUAL_TICKETS);

/** Whether the tickets divide the CPUs otherwise than nice does. */
const disagree = (lives: readonly Life[]): boolean =>
  lives.some(hasTickets) && new Set(lives.map((life) => ticketsOf(life) / ticketsFor(life.nice))).size > 1;

/** What each thread is owed, by one way to weigh them. */
class Debts {
  worst = 0;
  /** The first debt to pass the bound. */
  breach: Evidence | undefined;
  private readonly debts = new Map<Thread, number>();

  constructor(
    private readonly bound: number,
    private readonly weigh: (life: Life) => number,
    private readonly label: (life: Life) => string,
  ) {}

  clear(thread: Thread): void {
    this.debts.delete(thread);
  }

  add({ start, end, lives, running }: Stretch): void {
    // Blocked threads count too, so that a policy may favour them when they wake.
    let total = 0;
    for (const life of lives.values()) total += this.weigh(life);
    for (const life of lives.values()) {
      const { thread, status } = life;
      if (status === 'blocked') continue;
      const share = Math.min(1, (running.length * this.weigh(life)) / total);
      const growth = OWED * share - (status === 'running' ? 1 : 0);
      const debt = Math.max(0, (this.debts.get(thread) ?? 0) + growth * (end - start));
      this.debts.set(thread, debt);
      this.worst = Math.max(this.worst, debt);
      if (debt <= this.bound + SLACK) continue;
      this.breach ??= {
        threads: [thread],
        time: rounded(end - (debt - this.bound) / growth, 2),
        seen: `${thread.name} (${this.label(life)}) is ready, and has fallen ${inTicks(this.bound)} behind. In all it has run for ${inTicks(thread.cpuTime)}.`,
        required: `${thread.name} runs. Among the ${lives.size} live threads, its share is now ${rounded(100 * share, 1)}% of a CPU.`,
      };
    }
  }
}

/** Where tickets and nice disagree, no policy can honour both, and we cannot know which this one reads. Either will do. */
function watchShares(run: WatchedRun, bound: number): Watcher {
  const byNice = new Debts(
    bound,
    ({ nice }) => weightOf(nice),
    ({ nice }) => `nice ${nice}`,
  );
  let byTickets: Debts | undefined;

  const watcher = followStretches(run, (stretch) => {
    if (!byTickets && disagree([...stretch.lives.values()])) {
      byTickets = new Debts(bound, ticketsOf, (life) => `${ticketsOf(life)} tickets`);
      run.note(
        'In your workload, tickets and nice ask for different shares. For fair, it is enough to keep to either.',
      );
    }
    byNice.add(stretch);
    byTickets?.add(stretch);
    run.measure(Math.min(byNice.worst, byTickets?.worst ?? Infinity));
    if (!byNice.breach) return;
    if (!byTickets) return run.fail(byNice.breach);
    if (!byTickets.breach) return;
    const { threads, time } = byNice.breach;
    const seen = `${byTickets.breach.seen} If shares go by nice instead, ${threads[0]?.name} is that far behind at tick ${time}.`;
    run.fail({ ...byTickets.breach, seen });
  });
  run.kernel.on('block', ({ thread }) => [byNice, byTickets].forEach((debts) => debts?.clear(thread)));
  return watcher;
}

export const fair = (bound: number): Rule => ({
  name: 'fair',
  statement: `While it does not block, no thread falls more than ${inTicks(bound)} behind ${100 * OWED}% of its share.`,
  multiCpu: true,
  watch: (run) => watchShares(run, bound),
});

/** With an affinity, a thread's share may be more than its CPUs can give. */
export const hasNoAffinity = (workload: WorkloadData): boolean =>
  workload.threads.every(({ affinity }) => !affinity) &&
  !allSteps(workload).some((step) => isCreate(step) && step.create.affinity);
