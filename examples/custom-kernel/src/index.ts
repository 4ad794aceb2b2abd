import { defineKernel, type KernelBuild } from '@pintos-ts/kernel-core';
import { mlfqs } from '@pintos-ts/sched-mlfqs';
import { priority } from '@pintos-ts/sched-priority';
import { devices } from './program.js';

export { default as main } from './program.js';

/** Both PintOS schedulers, a disk, and room for only 256 threads. */
export const build: KernelBuild = defineKernel({ schedulers: [priority(), mlfqs()], devices, threadLimit: 256 });
