import type { KernelApi, Task } from '@pintos-ts/kernel-core';

/** Interrupts are off from the check to the block, so the worker cannot come between them. */
export default function* main({ thread, intr, print }: KernelApi): Task {
  const waiter = thread.current();
  let finished = false;

  yield* thread.create('worker', function* () {
    finished = true;
    print(`finished, and main is ${waiter.status}`);
    if (waiter.status === 'blocked') thread.unblock(waiter);
  });

  yield* intr.disable();
  if (!finished) {
    print('not finished, so main will block');
    yield* thread.block();
  }
  yield* intr.enable();
}
