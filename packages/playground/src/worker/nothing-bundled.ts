import { defineScheduler, type SchedulerPlugin } from '@pintos-ts/kernel-core';

// In an assignment's page, the build puts this file in the place of the workbench's `bundled.ts`.

/** A kernel needs a default scheduler, and `-mlfqs` a meaning, before the student has written either. */
function missing(name: string): SchedulerPlugin {
  function refuse(): never {
    throw new Error(`none of your files is a scheduler named ${name}, and this page has no bundled one`);
  }
  return defineScheduler({ name, create: () => ({ enqueue: refuse, pick: refuse }) });
}

export const basicSchedulers = (): SchedulerPlugin[] => [missing('priority'), missing('mlfqs')];

export const furtherSchedulers = (): SchedulerPlugin[] => [];

export const bundledSchedulers = (): SchedulerPlugin[] => [];
