import { workloadOf as threads, type Policy, type Workload } from './workload.js';

// These show whether a part of the exercise has been written at all. They run before any other.

export const basics = {
  sleep: threads('31 sleep:3'),
  /** A sleeper that never blocks keeps a lower thread waiting. */
  sleepAbove: threads('40 create:1 sleep:3', '20'),
  /** Without priorities, it keeps its place ahead of a thread that became ready during its sleep. */
  sleepBeside: threads('31 create:1 sleep:2', '31 create:2 compute:3', '31'),
  priorities: threads('50 create:1 create:2 create:3', '20', '40', '30'),
  donation: threads('20 acquire create:1 yield release', '40 create:2 acquire release', '30'),
  mlfqs: threads('63 nice:5 compute:25'),
  /** Under `-mlfqs`, it is charged for the time. */
  longSleep: threads('63 sleep:12'),
};

export const basicsOf: Readonly<Record<Policy, readonly Workload[]>> = {
  priority: [basics.sleep, basics.sleepAbove, basics.sleepBeside, basics.priorities, basics.donation],
  mlfqs: [basics.mlfqs, basics.longSleep],
};
