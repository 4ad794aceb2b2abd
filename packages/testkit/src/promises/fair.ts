import type { WorkloadData } from '@pintos-ts/workload';
import type { Rule } from '../rules/rule.js';
import { allSteps, isCreate } from '../search/steps.js';
import { weightOf } from '../search/weights.js';
import { followStretches, inTicks, rounded, SLACK } from './stretches.js';

/** How much of its share a thread is owed. The rest lets a policy have its own table of weights, and be a little lumpy. */
const OWED = 0.9;

export const fair = (bound: number): Rule => ({
  name: 'fair',
  statement: `While it does not block, no thread falls more than ${inTicks(bound)} behind ${100 * OWED}% of the share that its nice gives it.`,
  multiCpu: true,
  watch: (run) =>
    followStretches(run, 'blocked', ({ start, end, lives, running }) => {
      // Blocked threads count too, so that a policy may favour them when they wake.
      let total = 0;
      for (const { nice } of lives.values()) total += weightOf(nice);
      for (const life of lives.values()) {
        const { thread, status, nice } = life;
        if (status === 'blocked') continue;
        const share = Math.min(1, (running.length * weightOf(nice)) / total);
        const growth = OWED * share - (status === 'running' ? 1 : 0);
        const debt = (life.count = Math.max(0, life.count + growth * (end - start)));
        run.measure(debt);
        if (debt <= bound + SLACK) continue;
        run.fail({
          threads: [thread],
          time: rounded(end - (debt - bound) / growth, 2),
          seen: `${thread.name} (nice ${nice}) is ready, and has fallen ${inTicks(bound)} behind. In all it has run for ${inTicks(thread.cpuTime)}.`,
          required: `${thread.name} runs. Among the ${lives.size} live threads, its share is now ${rounded(100 * share, 1)}% of a CPU.`,
        });
      }
    }),
});

/** With an affinity, a thread's share may be more than its CPUs can give. */
export const hasNoAffinity = (workload: WorkloadData): boolean =>
  workload.threads.every(({ affinity }) => !affinity) &&
  !allSteps(workload).some((step) => isCreate(step) && step.create.affinity);
