import { roundTicks, ticksBetween } from '@pintos-ts/hw-timer';
import type { Events } from '../record/events.js';
import { Kind, type Log } from '../record/log.js';

/** One round of a thread's work, with a deadline. `release` and `due` are times. */
export interface Job {
  readonly thread: number;
  readonly release: number;
  due: number;
  /** The event at which the thread took it up. Its release may lie before that, or after. */
  readonly from: number;
  /** The event at which the thread was done with it, or the end of the log. */
  to: number;
  /** The time at which it finished, if it did. That is later than `to` if it ends in I/O. */
  finish: number | undefined;
}

/** By thread, in order. A job that the run did not reach is left out. */
export function jobsIn(events: Events, { end, outcome }: Log): Map<number, Job[]> {
  // A machine with nothing left to run still sees its I/O out; one that was stopped does not.
  const ioEnd = outcome === 'finished' || outcome === 'deadlock' ? Infinity : end;
  const jobs = new Map<number, Job[]>();
  for (let index = 0; index < events.length; index++) {
    const kind = events.kind(index);
    if (kind !== Kind.Job && kind !== Kind.JobDone && kind !== Kind.Exit) continue;
    const [thread, release, due] = [events.thread(index), events.other(index), events.value(index)];
    const list = jobs.get(thread) ?? [];
    const last = list.at(-1);
    const open = last?.to === events.length ? last : undefined;
    if (kind === Kind.Job && open?.release === release) {
      open.due = due;
      continue;
    }
    if (open) {
      const finish = roundTicks(events.time(index) + (kind === Kind.JobDone ? events.value(index) : 0));
      Object.assign(open, { to: index, finish: finish <= ioEnd ? finish : undefined });
    }
    if (kind !== Kind.Job || release > events.time(events.length)) continue;
    list.push({ thread, release, due, from: index, to: events.length, finish: undefined });
    jobs.set(thread, list);
  }
  return jobs;
}

/** How long after its deadline a job finished, or the log ended. It is 0 for a job that was not missed. */
export const lateness = (events: Events, { due, finish }: Job): number =>
  Math.max(0, ticksBetween(due, finish ?? events.time(events.length)));
