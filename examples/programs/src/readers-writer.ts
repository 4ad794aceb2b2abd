import type { KernelApi, Task, Thread } from '@pintos-ts/kernel-core';

export interface ReadersWriterLock {
  acquire(purpose: 'read' | 'write'): Task;
  release(): Task;
}

/** Any number of readers, or one writer. A stream of readers can starve a writer. */
export function readersWriterLock({ sync, thread }: KernelApi, name: string): ReadersWriterLock {
  const guard = sync.spinlock(`${name} guard`);
  // Through this the kernel knows who waits for whom. It takes one holder at a time: a writer needs them all to leave.
  const lock = sync.customLock(name);
  const holders = new Set<Thread>();
  let isWriting = false;

  return {
    *acquire(purpose) {
      yield* guard.acquire();
      while (isWriting || (purpose === 'write' && holders.size > 0)) yield* thread.block({ on: lock, release: guard });
      isWriting = purpose === 'write';
      holders.add(thread.current());
      lock.setHolder(lock.holder ?? thread.current());
      yield* guard.release();
    },
    *release() {
      yield* guard.acquire();
      isWriting = false;
      holders.delete(thread.current());
      lock.setHolder(holders.values().next().value);
      while (holders.size === 0 && lock.firstWaiter) thread.unblock(lock.firstWaiter);
      yield* guard.release();
      yield* thread.yieldIfOutranked();
    },
  };
}

/** Two low readers hold up a high writer. They get its priority in turn, so `medium` cannot keep it waiting. */
export default function* main(api: KernelApi): Task {
  const { thread, timer, cpu, print } = api;
  const table = readersWriterLock(api, 'table');

  function* use(purpose: 'read' | 'write', start: number, ticks: number): Task {
    yield* timer.sleep(start);
    yield* table.acquire(purpose);
    print(`${thread.current().name} may ${purpose} at ${timer.now()}`);
    yield* cpu.compute(ticks);
    yield* table.release();
  }

  function* medium(): Task {
    yield* timer.sleep(5);
    yield* cpu.compute(20);
  }

  const threads = [
    yield* thread.create('writer', () => use('write', 6, 2), { priority: 30 }),
    yield* thread.create('medium', medium, { priority: 20 }),
    yield* thread.create('reader 1', () => use('read', 0, 6), { priority: 10 }),
    yield* thread.create('reader 2', () => use('read', 0, 6), { priority: 10 }),
  ];
  for (const each of threads) yield* thread.join(each);
}
