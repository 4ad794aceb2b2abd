import { defineKernel, type KernelApi, type KernelBuild, type Task } from '@pintos-ts/kernel-core';
import { mlfqs } from '@pintos-ts/sched-mlfqs';
import { priority } from '@pintos-ts/sched-priority';
import { disk } from './disk.js';
import { installDriver } from './driver.js';

/** Both PintOS schedulers, a disk, and room for only 256 threads. */
export const build: KernelBuild = defineKernel({
  schedulers: [priority(), mlfqs()],
  devices: [disk],
  threadLimit: 256,
});

/** `main` reads while a lower thread computes. Each completion preempts that thread, between ticks. */
export function* main(api: KernelApi): Task {
  const { thread, timer, cpu, print } = api;
  const read = installDriver(api);
  yield* thread.create('cruncher', () => cpu.compute(100), { priority: 10 });
  for (const sector of [40, 41, 7]) {
    const data = yield* read(sector);
    print(`${timer.now()}: ${data}`);
  }
}
