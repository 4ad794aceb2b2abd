import type { Thread } from '@pintos-ts/kernel-core';
import { Kind } from './log.js';
import type { EventBuffer } from './event-buffer.js';

const isTime = (value: unknown): value is number => Number.isFinite(value);

/** Turns the params `release` and `due` into events. A thread's job lasts until its `release` changes. */
export class JobWatch {
  private readonly jobs = new Map<number, { readonly release: number; readonly due: number }>();

  constructor(
    private readonly buffer: EventBuffer,
    private readonly lastIo: ReadonlyMap<number, number>,
  ) {}

  look(time: number, { id, params: { release, due } }: Thread): void {
    const job = this.jobs.get(id);
    if (isTime(release) && isTime(due)) {
      if (release === job?.release && due === job.due) return;
      if (job && release !== job.release) this.noteLastIo(time, id);
      this.jobs.set(id, { release, due });
      this.buffer.add(Kind.Job, time, id, release, due);
    } else if (job && release !== job.release) {
      this.jobs.delete(id);
      this.buffer.add(Kind.JobDone, time, id, 0, 0);
    }
  }

  exit(time: number, { id }: Thread): void {
    if (this.jobs.delete(id)) this.noteLastIo(time, id);
  }

  private noteLastIo(time: number, id: number): void {
    const ticks = this.lastIo.get(id);
    if (ticks) this.buffer.add(Kind.JobDone, time, id, 0, ticks);
  }
}
