import type { KernelApi, Task } from '@pintos-ts/kernel-core';

/** Runs a thread for each entry, and waits for them all. */
export function* together({ thread, sync }: KernelApi, bodies: Record<string, () => Task>): Task {
  const done = sync.semaphore(0, 'done');
  for (const [name, body] of Object.entries(bodies)) {
    yield* thread.create(name, function* () {
      yield* body();
      yield* done.up();
    });
  }
  for (let left = Object.keys(bodies).length; left > 0; left--) yield* done.down();
}
