import type { SchedulerPlugin } from '@pintos-ts/kernel-core';

export const choosesScheduler = (flag: string): boolean => flag === '-mlfqs' || flag.startsWith('-sched=');

export const withoutChoice = (flags: readonly string[]): string[] => flags.filter((flag) => !choosesScheduler(flag));

/** Whether a flag such as `-quantum=2` is one of a plugin's own. */
export const declares = ({ flags = [] }: SchedulerPlugin, flag: string): boolean =>
  flags.some(({ name }) => flag.split('=')[0] === `-${name}`);
