import { aimedAtMlfqs, aimedAtPriority, longAtMlfqs } from '@pintos-ts/testkit/internal';
import { basicsOf } from './basics.js';
import { workloadOf, type Policy, type Workload } from './workload.js';

const read = (workloads: typeof aimedAtPriority): Workload[] => workloads.map((lines) => workloadOf(...lines));

export const aimed: Readonly<Record<Policy, readonly Workload[]>> = {
  priority: read(aimedAtPriority),
  mlfqs: read([...aimedAtMlfqs, ...longAtMlfqs]),
};

/** What `probe.c` runs when it is given nothing. */
export const builtIn: Readonly<Record<Policy, readonly Workload[]>> = {
  priority: [...basicsOf.priority, ...aimed.priority],
  mlfqs: [...basicsOf.mlfqs, ...read(aimedAtMlfqs)],
};
