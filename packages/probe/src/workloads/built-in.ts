import { aimedAtMlfqs, longAtMlfqs } from './aimed-mlfqs.js';
import { aimedAtPriority } from './aimed-priority.js';
import { basicsOf } from './basics.js';
import type { Policy, Workload } from './workload.js';

export const aimed: Readonly<Record<Policy, readonly Workload[]>> = {
  priority: aimedAtPriority,
  mlfqs: [...aimedAtMlfqs, ...longAtMlfqs],
};

/** What `probe.c` runs when it is given nothing. */
export const builtIn: Readonly<Record<Policy, readonly Workload[]>> = {
  priority: [...basicsOf.priority, ...aimed.priority],
  mlfqs: [...basicsOf.mlfqs, ...aimedAtMlfqs],
};
