import { roundTicks } from '@pintos-ts/hw-timer';
import {
  defineScheduler,
  isOutranked,
  pickFrom,
  Queue,
  type Scheduler,
  type SchedulerHost,
  type SchedulerPlugin,
  type Thread,
} from '@pintos-ts/kernel-core';
import { mlfqFlags, mlfqSettings, type Level } from './mlfq-flags.js';

interface Standing {
  level: Level;
  /** Lower is nearer the head of its level. A running job keeps its place, and so returns to it if preempted. */
  place: number;
  ticksLeft: number;
  /** Of its allotment, the quantum at hand included. */
  quantaLeft: number;
}

type Job = Thread<Standing>;

/** One queue holds all the levels, since a step of level outweighs any place. */
const keyOf = ({ data }: Job): number => data.level.depth * 2 ** 46 + data.place;

const bottomLevelFirst = ({ data: a }: Job, { data: b }: Job): number =>
  b.level.depth - a.level.depth || a.place - b.place;

function feedbackQueues(host: Required<SchedulerHost<Standing>>): Scheduler<Standing> {
  const { levels, boost, stay, iobump } = mlfqSettings(host);
  const top = levels[0] as Level;
  const ready = new Queue<Job>();
  /** The next boost would change nothing for the others. */
  const ranSinceBoost = new Set<Job>();
  /** The places last given at a head and at a tail. */
  let head = 0;
  let tail = 0;

  function startAfresh(job: Job, level: Level): void {
    const { data } = job;
    if (level !== data.level) host.plot('queue', level.number, job);
    data.level = level;
    data.ticksLeft = level.quantum;
    data.quantaLeft = level.allotment;
  }

  function endQuantum(job: Job): void {
    const { data } = job;
    if (--data.quantaLeft === 0) startAfresh(job, levels[data.level.depth + 1] ?? data.level);
    else data.ticksLeft = data.level.quantum;
    data.place = ++tail;
  }

  function boostAll(): void {
    for (const job of [...ranSinceBoost].sort(bottomLevelFirst)) {
      if (job.data.level !== top) job.data.place = ++tail;
      startAfresh(job, top);
      ready.rekey(job, keyOf(job));
    }
    ranSinceBoost.clear();
  }

  /** A boost in mid-slice starts a new quantum, which the slice must not outlast. One that ends early does no harm. */
  function slice({ data }: Job): number {
    const untilBoost = boost === 0 ? Infinity : boost - (host.ticks % boost) - (host.now % 1);
    return Math.min(data.ticksLeft, roundTicks(untilBoost + top.quantum));
  }

  return {
    threadCreated: () => ({ level: top, place: 0, ticksLeft: top.quantum, quantaLeft: top.allotment }),
    enqueue(job, reason) {
      if (reason === 'created') host.plot('queue', top.number, job);
      if (reason === 'woken' && iobump) job.data.place = --head;
      else if (reason === 'created' || reason === 'woken' || reason === 'yielded') job.data.place = ++tail;
      ready.push(job, keyOf(job));
    },
    pick: pickFrom(host, ready, ({ data }) => `head of Q${data.level.number}, the highest queue with a ready job`),
    withdraw: (job) => ready.remove(job),
    shouldPreempt: (running) => isOutranked(host, ready, running, keyOf),
    sliceClock: 'cpu',
    slice,
    // The kernel charges, then ticks, then admits arrivals, then wakes threads: the book's order within an instant.
    charge(job, ticks) {
      if (boost > 0) ranSinceBoost.add(job);
      job.data.ticksLeft = roundTicks(job.data.ticksLeft - ticks);
      if (job.data.ticksLeft <= 0) endQuantum(job);
    },
    tick: boost === 0 ? undefined : () => host.closesTick && host.ticks % boost === 0 && boostAll(),
    threadBlocked(job) {
      if (stay) startAfresh(job, job.data.level);
    },
    threadExited: (job) => ranSinceBoost.delete(job),
  };
}

/**
 * The multi-level feedback queue of "Operating Systems: Three Easy Pieces". A job that uses up its time goes down a
 * level, so short and interactive jobs come first though no one says which they are. Without a boost, long ones starve.
 */
export function mlfq(): SchedulerPlugin {
  return defineScheduler<Standing>({
    name: 'mlfq',
    description: "OSTEP's multi-level feedback queue: a job that uses up its time goes down a level",
    flags: mlfqFlags,
    multiCpu: true,
    create: feedbackQueues,
  });
}
