import type { KernelApi, Task } from '@pintos-ts/kernel-core';
import { together } from './together.js';

let counter = 0;

/** Turning interrupts off keeps a thread on its CPU. That is enough with one CPU, but keeps no other CPU out. */
export default function* main(api: KernelApi): Task {
  function* increment(): Task {
    yield* api.intr.disable();
    const seen = counter;
    yield* api.cpu.compute(0.1);
    counter = seen + 1;
    api.print(`read ${seen}, wrote ${counter}`);
    yield* api.intr.enable();
  }

  yield* together(api, { first: increment, second: increment });
  if (counter !== 2) throw new Error(`the counter is ${counter}, not 2`);
}
