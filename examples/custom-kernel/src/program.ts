import type { Device, KernelApi, Task } from '@pintos-ts/kernel-core';
import { disk } from './disk.js';
import { installDriver } from './driver.js';

/** `pintos-ts run` and `explore` attach these. */
export const devices: Device[] = [disk];

/** `main` reads while a lower thread computes. Each completion preempts that thread, between ticks. */
export default function* main(api: KernelApi): Task {
  const { thread, timer, cpu, print } = api;
  const read = installDriver(api);
  yield* thread.create('cruncher', () => cpu.compute(100), { priority: 10 });
  for (const sector of [40, 41, 7]) {
    const data = yield* read(sector);
    print(`${timer.now()}: ${data}`);
  }
}
