import type { KernelApi, Task } from '@pintos-ts/kernel-core';
import { together } from './together.js';

let counter = 0;

/** A spinlock keeps the other CPUs out too. */
export default function* main(api: KernelApi): Task {
  const lock = api.sync.spinlock('counter');

  function* increment(): Task {
    yield* lock.acquire();
    const seen = counter;
    yield* api.cpu.compute(0.1);
    counter = seen + 1;
    api.print(`read ${seen}, wrote ${counter}`);
    yield* lock.release();
  }

  yield* together(api, { first: increment, second: increment });
  if (counter !== 2) throw new Error(`the counter is ${counter}, not 2`);
}
