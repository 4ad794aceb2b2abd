import type { KernelApi, Task } from '@pintos-ts/kernel-core';

/** If the worker finishes between main's check and its block, there is no one to wake yet, and main sleeps for ever. */
export default function* main({ thread, intr, print }: KernelApi): Task {
  const waiter = thread.current();
  let finished = false;

  yield* thread.create('worker', function* () {
    finished = true;
    print(`finished, and main is ${waiter.status}`);
    if (waiter.status === 'blocked') thread.unblock(waiter);
  });

  if (!finished) {
    print('not finished, so main will block');
    yield* intr.disable();
    yield* thread.block();
    yield* intr.enable();
  }
}
