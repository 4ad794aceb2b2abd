import type { KernelApi, Task } from '@pintos-ts/kernel-core';
import { together } from './together.js';

/** A consumer that wakes looks at the shelf again. */
export default function* main(api: KernelApi): Task {
  const lock = api.sync.lock('shelf');
  const stocked = api.sync.condition('stocked');
  let items = 0;

  function* consume(): Task {
    yield* lock.acquire();
    while (items === 0) yield* stocked.wait(lock);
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
