import type { SchedulerPlugin } from '@pintos-ts/kernel-core';
import { classic, hrrn, ljf, lrtf, mlfq, mlq, priorityNp, priorityP, priorityRr } from '@pintos-ts/sched-classic';
import { cfs } from '@pintos-ts/sched-fair';
import { mlfqs } from '@pintos-ts/sched-mlfqs';
import { priority } from '@pintos-ts/sched-priority';
import { dm, edf, llf, rm } from '@pintos-ts/sched-realtime';
import { declares } from './flags.js';
import { copyOf } from './plugins.js';

/** These are in every kernel, and the first is the default. */
export const basicSchedulers = (): SchedulerPlugin[] => [priority(), mlfqs(), ...classic()];

/** These step aside for a user's plugin, which may be older than they are. */
export function furtherSchedulers(
  own: readonly SchedulerPlugin[] = [],
  flags: readonly string[] = [],
): SchedulerPlugin[] {
  // `edf` and `rm` are older than their flag, so a `-donate` that is meant for a plugin must not reach them.
  const isFlagTaken = own.some((plugin) => declares(plugin, '-donate'));
  const realtime = [edf(), rm(), dm()].map((plugin) =>
    isFlagTaken && !flags.includes(`-sched=${plugin.name}`) ? copyOf(plugin, { flags: [] }) : plugin,
  );
  return [priorityNp(), priorityP(), priorityRr(), hrrn(), ljf(), lrtf(), mlq(), mlfq(), ...realtime, llf(), cfs()];
}

export const bundledSchedulers = (): SchedulerPlugin[] => [...basicSchedulers(), ...furtherSchedulers()];
