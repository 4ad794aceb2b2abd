import type { Arrival, Scenario } from '@pintos-ts/kernel-core';
import type { Plan, PlannedThread } from '../plan.js';
import { interpreter } from './interpreter.js';
import type { Observer } from './observer.js';

/** The threads' indices, in the order in which the kernel creates them. At one instant, arrivals precede returns from I/O. */
export function creationOrder({ threads }: Plan): number[] {
  const order: number[] = [];
  threads.forEach(({ start }, index) => start !== undefined && order.push(index));
  return order.sort((i, j) => {
    const a = threads[i] as PlannedThread;
    const b = threads[j] as PlannedThread;
    return (a.start as number) - (b.start as number) || Number(a.start !== a.arrival) - Number(b.start !== b.arrival);
  });
}

/** A plan as a program for the kernel. `log` steps go to the console. */
export function scenarioOf(plan: Plan, order?: readonly number[], observer?: Observer): Scenario {
  return {
    inOrder: true,
    *arrivals(api): Generator<Arrival> {
      const live = interpreter(plan, api, observer);
      for (const index of order ?? creationOrder(plan)) {
        const thread = plan.threads[index] as PlannedThread;
        const { name, start, priority, nice, affinity, params } = thread;
        yield { name, at: start, priority, nice, affinity, params, body: live.bind(undefined, thread) };
      }
    },
  };
}
