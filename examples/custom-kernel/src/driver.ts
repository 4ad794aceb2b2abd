import type { KernelApi, Task } from '@pintos-ts/kernel-core';
import { disk } from './disk.js';

/** Returns a read that blocks its caller, and leaves the CPU to others, until the disk interrupts. */
export function installDriver({ port, sync, intr }: KernelApi): (sector: number) => Task<string> {
  const registers = port(disk);
  const channel = sync.lock('disk channel');
  const completed = sync.semaphore(0, 'disk completed');

  // A handler cannot be suspended, so it calls up() without yield*.
  intr.register(disk.line, () => completed.up());

  return function* read(sector) {
    yield* channel.acquire();
    registers.startRead(sector);
    yield* completed.down();
    const { data } = registers;
    yield* channel.release();
    return data;
  };
}
