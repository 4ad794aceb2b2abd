import type { KernelApi, Task } from '@pintos-ts/kernel-core';

const CAPACITY = 2;
const ITEMS = 6;

/** A bounded buffer, as a monitor. The producer is the faster of the two, so it soon has to wait for room. */
export default function* main({ thread, timer, sync, cpu, print }: KernelApi): Task {
  const buffer: number[] = [];
  const lock = sync.lock('buffer');
  const notFull = sync.condition('not full');
  const notEmpty = sync.condition('not empty');

  yield* thread.create('producer', function* () {
    for (let item = 1; item <= ITEMS; item++) {
      yield* cpu.compute(1);
      yield* lock.acquire();
      while (buffer.length === CAPACITY) yield* notFull.wait(lock);
      buffer.push(item);
      print(`tick ${timer.ticks()}: produced ${item}`);
      yield* notEmpty.signal(lock);
      yield* lock.release();
    }
  });

  // The machine powers off when main returns, so main is the consumer.
  for (let taken = 0; taken < ITEMS; taken++) {
    yield* lock.acquire();
    while (buffer.length === 0) yield* notEmpty.wait(lock);
    print(`tick ${timer.ticks()}: consumed ${buffer.shift()}`);
    yield* notFull.signal(lock);
    yield* lock.release();
    yield* cpu.compute(3);
  }
}
