import type { KernelApi, Thread } from '@pintos-ts/kernel-core';

/** Hears what the kernel's events do not tell. */
export interface Observer {
  logged(text: string, api: KernelApi): void;
  /** Its next job finishes at that time, which lies ahead if the job ends in I/O. */
  finishedJob(thread: Thread, time: number): void;
  /** The thread has done its part of a job, which goes on for this long without it. */
  leftToIo(thread: Thread, ticks: number): void;
}
