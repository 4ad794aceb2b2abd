import type { KernelApi, Lock, Task } from '@pintos-ts/kernel-core';
import { together } from './together.js';

/** Each takes the left fork and then the right. If all three have their left, none can go on. */
export default function* main(api: KernelApi): Task {
  const [a, b, c] = [api.sync.lock('fork a'), api.sync.lock('fork b'), api.sync.lock('fork c')];

  function* dine(first: Lock, second: Lock): Task {
    yield* first.acquire();
    yield* second.acquire();
    yield* second.release();
    yield* first.release();
  }

  yield* together(api, { plato: () => dine(a, b), kant: () => dine(b, c), hume: () => dine(c, a) });
}
