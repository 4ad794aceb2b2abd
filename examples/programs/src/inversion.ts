import type { KernelApi, Task } from '@pintos-ts/kernel-core';

/**
 * `high` needs a lock that `low` holds, and `medium` only wants the CPU. With donation, `low` borrows high's
 * priority and is soon done. With `-handout` there is none, so `medium` keeps both of them waiting.
 */
export default function* main({ thread, timer, sync, cpu, print }: KernelApi): Task {
  const bus = sync.lock('bus');

  function* low(): Task {
    yield* bus.acquire();
    yield* cpu.compute(10);
    yield* bus.release();
  }

  function* high(): Task {
    yield* timer.sleep(4);
    const asked = timer.ticks();
    yield* bus.acquire();
    print(`high waited ${timer.elapsed(asked)} ticks for the bus`);
    yield* cpu.compute(2);
    yield* bus.release();
  }

  function* medium(): Task {
    yield* timer.sleep(6);
    yield* cpu.compute(20);
  }

  yield* thread.create('high', high, { priority: 30 });
  yield* thread.create('medium', medium, { priority: 20 });
  yield* thread.create('low', low, { priority: 10 });
  yield* timer.sleep(34);
}
