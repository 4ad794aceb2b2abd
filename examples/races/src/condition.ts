import type { KernelApi, Task } from '@pintos-ts/kernel-core';
import { together } from './together.js';

/** A signal is only a hint. Before the woken consumer runs, the other may take its item. */
export default function* main(api: KernelApi): Task {
  const lock = api.sync.lock('shelf');
  const stocked = api.sync.condition('stocked');
  let items = 0;

  function* consume(): Task {
    yield* lock.acquire();
    if (items === 0) yield* stocked.wait(lock);
    if (items === 0) throw new Error('took an item from an empty shelf');
    api.print(`took one, leaving ${--items}`);
    yield* lock.release();
  }

  function* produce(): Task {
    for (let round = 0; round < 2; round++) {
      yield* lock.acquire();
      api.print(`put one, making ${++items}`);
      yield* stocked.signal(lock);
      yield* lock.release();
    }
  }

  yield* together(api, { early: consume, producer: produce, late: consume });
}
