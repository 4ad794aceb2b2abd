import type { SchedulerPlugin } from '@pintos-ts/kernel-core';

/** Whether a word of the command line, such as `-quantum=2`, is one of a plugin's own flags. */
export const declares = ({ flags = [] }: SchedulerPlugin, word: string): boolean =>
  flags.some(({ name }) => word.split('=')[0] === `-${name}`);
