import { PRI_MAX, PRI_MIN } from '@pintos-ts/kernel-core';
import type { StepData, WorkloadData } from '@pintos-ts/workload';
import type { Draft } from '../search/steps.js';
import type { Builder } from './builder.js';
import { shuffled, times } from './dice.js';

// Swarm testing (Groce and others, 2012): each workload leaves out a random half of the calls, so that the rest come
// often, twice over, and in each other's company. Any call may be made while holding locks that others wait for.

const LOCKS = ['a', 'b', 'c'];

type Action = (free: readonly string[], depth: number) => StepData[];

/** Scripts made of one workload's choice of calls. */
class Repertoire {
  private readonly actions: readonly Action[];
  /** Whether nearly all are equals, who take turns in long bursts. */
  private readonly isLevel: boolean;

  constructor(private readonly builder: Builder) {
    const { dice } = builder;
    this.isLevel = dice.chance(0.2);
    const all: Action[] = [
      () => [{ run: builder.duration(6) }],
      () => [{ sleep: dice.between(1, 4) }],
      () => ['yield'],
      () => [{ setPriority: this.priority() }],
      () => [{ setNice: this.nice() }],
      () => [{ up: 'gate' }],
      () => [{ interrupt: builder.duration(2), up: 'gate' }],
      () => builder.awaitGate(),
      () => builder.awaitNews(this.pause(), this.pause()),
      () => [{ acquire: 'm' }, ...this.pause(), { signal: 'news', lock: 'm' }, { release: 'm' }],
      () => [{ acquire: 'm' }, ...this.pause(), { broadcast: 'news', lock: 'm' }, { release: 'm' }],
      (_, depth) => [{ create: { name: '', ...this.thread(this.script(LOCKS, depth - 1)) } }],
      (free, depth) => this.section(free, depth - 1),
    ];
    this.actions = shuffled(dice, all).slice(0, dice.between(3, 8));
  }

  /** Close enough for ties, or spread enough that most waiters have something to give. */
  priority(): number {
    const { dice } = this.builder;
    if (this.isLevel) return dice.oneOf([22, 22, 22, 26]);
    return dice.chance(0.7) ? 10 + 4 * dice.between(0, 10) : dice.between(PRI_MIN, PRI_MAX);
  }

  nice(): number {
    return this.builder.dice.between(-2, 8);
  }

  thread(steps: StepData[]): Draft {
    return { priority: this.priority(), nice: this.nice(), steps };
  }

  /** Often long enough for others to come and wait. */
  pause(): StepData[] {
    const { dice } = this.builder;
    return dice.oneOf([
      [],
      [{ sleep: dice.between(1, 4) }],
      [{ sleep: 1 }],
      [{ run: dice.between(1, this.isLevel ? 9 : 3) }],
    ]);
  }

  /** A few calls, by a thread that may still take the `free` locks. */
  script(free: readonly string[], depth: number): StepData[] {
    const { dice } = this.builder;
    return depth < 0 ? [] : times(dice.between(0, depth + 1), () => dice.oneOf(this.actions)(free, depth)).flat();
  }

  /** Holds one of the locks for a while, and often takes it straight back. */
  section(free: readonly string[], depth: number): StepData[] {
    const { dice } = this.builder;
    const index = dice.between(0, free.length - 1);
    const lock = free[index];
    if (lock === undefined) return [];
    const later = free.slice(index + 1);
    const inner = (): StepData[] => (dice.chance(0.35) ? this.section(later, depth - 1) : []);
    return times(dice.oneOf([1, 1, 2]), () => [
      { acquire: lock },
      ...this.pause(),
      ...this.script(later, depth),
      ...inner(),
      { release: lock },
    ]).flat();
  }
}

/** Threads that go in and out of a few locks, and do all manner of things inside and between. */
export function swarm(builder: Builder, count: number): WorkloadData {
  const { dice } = builder;
  const calls = new Repertoire(builder);
  const locks = LOCKS.slice(0, dice.between(1, LOCKS.length));
  const turn = (): StepData[] => [...calls.section(locks, 1), ...calls.script(locks, 1)];
  const threads = times(count, () => ({
    ...calls.thread(times(dice.between(1, 3), turn).flat()),
    arrival: dice.between(0, 6),
  }));
  return builder.finish([...threads, ...bystanders(builder, calls)], dice.between(4, 24));
}

/** A low holder sleeps until others wait for its locks, however many, and then makes call after call on what they give it. */
export function throng(builder: Builder, rivals: number): WorkloadData {
  const { dice } = builder;
  const calls = new Repertoire(builder);
  const locks = LOCKS.slice(0, dice.oneOf([1, 1, 2]));
  const spare = LOCKS.slice(locks.length);
  const round = (): StepData[] => [
    ...locks.map((acquire) => ({ acquire })),
    { sleep: 4 },
    ...shuffled(dice, locks).flatMap((release) => [...calls.script(spare, 2), ...calls.script(spare, 1), { release }]),
    ...calls.script(LOCKS, 1),
  ];
  const holder = { priority: dice.between(PRI_MIN, 20), nice: 9, steps: times(dice.between(1, 2), round).flat() };
  // In rising order the best comes last, when a list of fixed size is full.
  const isRising = dice.chance(0.5);
  const others = times(rivals, (index): Draft => {
    const lock = dice.oneOf(locks);
    // A waiter that holds a lock of its own can be raised while it waits.
    const own = dice.chance(0.3) ? [`k${index % 2}`] : [];
    const rival = calls.thread(builder.holding([...own, lock], calls.script(spare, rivals > 4 ? 0 : 1), 0));
    if (!isRising) return { ...rival, arrival: dice.between(1, 3) };
    return { ...rival, priority: PRI_MAX - rivals + index, arrival: 1 + index / 64 };
  });
  return builder.finish([holder, ...others, ...bystanders(builder, calls)], dice.between(6, 16));
}

/** Threads that wait from the start, so that an up or a signal has someone to wake. */
function bystanders(builder: Builder, calls: Repertoire): Draft[] {
  const { dice } = builder;
  const wait = (): StepData[] => (dice.chance(0.5) ? builder.awaitGate() : builder.awaitNews());
  return times(dice.between(0, 3), () => calls.thread([...wait(), ...calls.script(LOCKS, 1)]));
}

/** Many wait for one semaphore, condition or lock, and the highest may be anywhere among them. */
export function crowd(builder: Builder, waiters: number): WorkloadData {
  const { dice } = builder;
  const isRising = dice.chance(0.5);
  return builder.gathering(4, (wait) =>
    times(waiters, (index) => ({
      arrival: 1 + index / 64,
      priority: isRising ? PRI_MAX - waiters + index : dice.between(PRI_MIN, PRI_MAX),
      nice: isRising ? Math.min(20, waiters - index) : dice.between(0, 20),
      steps: wait(),
    })),
  );
}
