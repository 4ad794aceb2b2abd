import type { KernelApi, Task } from '@pintos-ts/kernel-core';
import { together } from './together.js';

let counter = 0;

/** A switch between the read and the write loses the other thread's update. */
export default function* main(api: KernelApi): Task {
  function* increment(): Task {
    const seen = counter;
    yield* api.cpu.compute(0.1);
    counter = seen + 1;
    api.print(`read ${seen}, wrote ${counter}`);
  }

  yield* together(api, { first: increment, second: increment });
  if (counter !== 2) throw new Error(`the counter is ${counter}, not 2`);
}
