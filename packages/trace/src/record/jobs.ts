import type { Thread } from '@pintos-ts/kernel-core';
import { Kind } from './log.js';
import type { Tape } from './tape.js';

const isTime = (value: unknown): value is number => Number.isFinite(value);

/** Turns the params `release` and `due` into events. A thread's job lasts until its `release` changes. */
export class JobWatch {
  private readonly jobs = new Map<number, { readonly release: number; readonly due: number }>();
  private readonly tape: Tape;

  constructor(tape: Tape) {
    this.tape = tape;
  }

  look(time: number, { id, params: { release, due } }: Thread): void {
    const job = this.jobs.get(id);
    if (isTime(release) && isTime(due)) {
      if (release === job?.release && due === job.due) return;
      this.jobs.set(id, { release, due });
      this.tape.add(Kind.Job, time, id, release, due);
    } else if (job && release !== job.release) {
      this.jobs.delete(id);
      this.tape.add(Kind.JobDone, time, id, 0, 0);
    }
  }

  forget({ id }: Thread): void {
    this.jobs.delete(id);
  }
}
