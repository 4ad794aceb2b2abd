import type { SchedulerPlugin } from '@pintos-ts/kernel-core';
import { classic, hrrn, mlfq, priorityNp, priorityP, priorityRr } from '@pintos-ts/sched-classic';
import { cfs } from '@pintos-ts/sched-fair';
import { mlfqs } from '@pintos-ts/sched-mlfqs';
import { priority } from '@pintos-ts/sched-priority';
import { edf, rm } from '@pintos-ts/sched-realtime';

/** These are in every kernel, and the first is the default. */
export const basicSchedulers = (): SchedulerPlugin[] => [priority(), mlfqs(), ...classic()];

/** These step aside for a user's plugin, which may be older than they are. */
export const furtherSchedulers = (): SchedulerPlugin[] => [
  priorityNp(),
  priorityP(),
  priorityRr(),
  hrrn(),
  mlfq(),
  edf(),
  rm(),
  cfs(),
];

export const bundledSchedulers = (): SchedulerPlugin[] => [...basicSchedulers(), ...furtherSchedulers()];
