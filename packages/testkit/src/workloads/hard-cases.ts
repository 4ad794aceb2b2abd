import { PRI_MAX, PRI_MIN } from '@pintos-ts/kernel-core';
import type { StepData, WorkloadData } from '@pintos-ts/workload';
import { sizeOf } from '../search/steps.js';
import { withBackdrop } from './backdrop.js';
import { Builder } from './builder.js';
import { shuffled, times, weighted, type Dice } from './dice.js';
import { ageing, family, marathon, onTheSecond, seconds, sinking } from './mlfqs-cases.js';
import { crowd, swarm, throng } from './swarm.js';

// Workloads that steer into the corners of the PintOS rules, which evenly random ones seldom reach.

const LOCKS = ['a', 'b', 'c'];
/** Each is just past a likely size for a list. */
const CROWDS = [6, 10, 12, 18, 22, 35];

export const forPriority = (dice: Dice): WorkloadData => sometimesWithBackdrop(dice, 0.25, manyLocks(dice));

export const forMlfqs = (dice: Dice): WorkloadData => sometimesWithBackdrop(dice, 0.08, someSeconds(dice));

/** A workload that is large already would be too slow with one. */
const sometimesWithBackdrop = (dice: Dice, chance: number, workload: WorkloadData): WorkloadData =>
  workload.threads.length <= 8 && sizeOf(workload) < 150 && dice.chance(chance)
    ? withBackdrop(dice, workload)
    : workload;

/** Short steps, and many locks. */
function manyLocks(dice: Dice): WorkloadData {
  const builder = new Builder(dice, dice.oneOf([3, 6, 12]));
  return weighted(
    dice,
    [24, () => swarm(builder, dice.between(2, 5))],
    [20, () => throng(builder, dice.between(1, 4))],
    [6, () => throng(builder, dice.oneOf(CROWDS))],
    [6, () => crowd(builder, dice.oneOf(CROWDS))],
    [14, () => medley(builder, dice.between(2, 4))],
    [10, () => queue(builder, dice.between(2, 3))],
    [16, () => overtaking(builder, dice.between(2, 3))],
    [6, () => handOver(builder, dice.between(2, 3))],
    [16, () => hoarder(builder, dice.between(2, 4))],
    [16, () => siege(builder, dice.oneOf([2, 3, 4, 4]))],
    [14, () => chain(builder, dice.oneOf([2, 2, 3, 4, 8, 8, 9, 11]))],
    [5, () => neighbours(builder)],
    [1, () => dice.oneOf([medley, queue, hoarder])(builder, dice.between(9, 20))],
  );
}

/** Mostly runs of a few seconds, so that there is a load and a decay. */
function someSeconds(dice: Dice): WorkloadData {
  const builder = new Builder(dice, dice.oneOf([6, 20, 40, 90]));
  return weighted(
    dice,
    [10, () => swarm(builder, dice.between(2, 4))],
    [8, () => throng(builder, dice.between(1, 4))],
    [4, () => crowd(builder, dice.oneOf(CROWDS))],
    [20, () => medley(builder, dice.between(1, 4))],
    [6, () => queue(builder, dice.between(2, 3))],
    [30, () => ageing(builder, dice.between(2, 4))],
    [20, () => seconds(builder, dice.between(1, 4), 250)],
    [8, () => family(builder)],
    [6, () => sinking(builder)],
    [6, () => onTheSecond(builder)],
    [4, () => hoarder(builder, 2)],
    [1, () => seconds(builder, dice.between(1, 3), 2500)],
    [2, () => marathon(builder, dice.between(3, 6))],
    [1, () => seconds(builder, dice.between(10, 40), 60)],
  );
}

/** Short workloads in which the readings of the 4.4BSD rules differ. */
export function forReadings(dice: Dice): WorkloadData {
  const builder = new Builder(dice, 20);
  return dice.oneOf([family, onTheSecond, () => seconds(builder, dice.between(2, 3), 150)])(builder);
}

export const forEither = (dice: Dice): WorkloadData => (dice.chance(0.5) ? forPriority(dice) : forMlfqs(dice));

/** Threads that do a bit of everything. */
function medley(builder: Builder, count: number): WorkloadData {
  const { dice } = builder;
  const script = (locks: readonly string[], most: number): StepData[] =>
    times(dice.between(1, most), () =>
      weighted<StepData[]>(
        dice,
        [8, () => builder.work(3)],
        [locks.length > 0 ? 6 : 0, () => section(locks)],
        [most > 1 ? 3 : 0, () => [{ create: { name: '', ...builder.traits(), steps: script(LOCKS, most - 1) } }]],
        [1, () => [builder.naps()]],
        [1, () => builder.awaitGate()],
        [1, () => builder.awaitNews()],
      ),
    ).flat();
  const section = (locks: readonly string[]): StepData[] => {
    const last = dice.between(0, locks.length - 1);
    const taken = locks.filter((_, index) => index === last || (index < last && dice.chance(0.4)));
    return builder.holding(taken, script(locks.slice(last + 1), 1));
  };
  const threads = times(count, () => builder.thread(script(LOCKS, 3)));
  return builder.finish(threads, builder.duration(3 * builder.pace));
}

/** Threads gather in one wait queue, and donations change their priorities there before they are woken. */
function queue(builder: Builder, waiters: number): WorkloadData {
  const { dice, pace } = builder;
  const gathered = 3 * pace;
  return builder.gathering(dice.between(1, 2) * gathered, (wait) =>
    times(waiters, (index) => [
      builder.thread([...builder.work(1), ...builder.holding([`k${index}`], wait()), ...builder.work(1)]),
      ...times(dice.between(0, 1), () =>
        builder.thread(builder.holding([`k${index}`], []), pace + builder.duration(gathered)),
      ),
    ]).flat(),
  );
}

/** The same, with priorities so spread that the donation nearly always changes who is first. */
function overtaking(builder: Builder, waiters: number): WorkloadData {
  const { dice } = builder;
  return builder.gathering(4, (wait) => [
    ...times(waiters, (index) => ({
      priority: dice.between(20, 35),
      steps: builder.holding([`k${index}`], wait(), 0),
    })),
    { arrival: 2, priority: dice.between(34, 45), steps: builder.holding([`k${dice.between(0, waiters - 1)}`], []) },
  ]);
}

/** A lock is released, and before its next holder has run, a donation reaches one who still waits for it. */
function handOver(builder: Builder, waiters: number): WorkloadData {
  const { dice } = builder;
  const donor = {
    name: '',
    priority: dice.between(41, 50),
    steps: builder.holding([`k${dice.between(0, waiters - 1)}`], []),
  };
  const steps = [{ acquire: 'door' }, { sleep: 2 }, { release: 'door' }, { create: donor }];
  const others = times(waiters, (index) => ({
    priority: dice.between(20, 40),
    steps: [{ acquire: `k${index}` }, ...builder.holding(['door'], builder.work(2)), { release: `k${index}` }],
  }));
  return builder.finish([{ priority: dice.between(35, PRI_MAX), steps }, ...others], 0);
}

/** One thread holds several locks that others come to want, and changes its priority meanwhile. */
function hoarder(builder: Builder, rivals: number): WorkloadData {
  const { dice, pace } = builder;
  const locks = times(dice.between(1, rivals), (index) => `k${index}`);
  const holder = [
    ...locks.map((acquire) => ({ acquire })),
    dice.chance(0.5) ? { sleep: dice.between(1, 2 * pace) } : { run: 2 * pace },
    ...shuffled(dice, locks).flatMap((release) => [...builder.work(2), { release }]),
    ...builder.work(2),
  ];
  const others = times(rivals, () => {
    const steps = times(dice.between(1, 2), () => builder.holding([dice.oneOf(locks)], [])).flat();
    const rival = builder.thread(steps, builder.duration());
    // A twin is ready at the very priority that the holder is about to be given.
    const twin = { name: '', priority: rival.priority, nice: rival.nice, steps: builder.work(2) };
    return dice.chance(0.4) ? { ...rival, steps: [{ create: twin }, ...steps] } : rival;
  });
  return builder.finish([builder.thread(holder, 0), ...others], 0);
}

/** A low holder sleeps until higher threads wait for its locks, one or all. Then it acts on what they have given it. */
function siege(builder: Builder, rivals: number): WorkloadData {
  const { dice } = builder;
  const locks = times(dice.oneOf([1, rivals, rivals, rivals + 2]), (index) => `k${index}`);
  const priorities = times(rivals, (index) => dice.between(30, 34) + dice.oneOf([0, 3 * index, 3 * index]));
  const child = (priority: number): StepData => ({ create: { name: '', priority, steps: builder.work(1) } });
  const act = (): StepData[] =>
    weighted<StepData[]>(
      dice,
      [2, () => []],
      [3, () => [{ setPriority: dice.between(10, 50) }]],
      [2, () => [child(dice.between(10, 50))]],
      [1, () => [child(Math.max(...priorities)), { run: 6 }]],
      [1, () => builder.holding(['spare'], [])],
      [2, () => builder.work(1)],
    );
  const holder = [
    ...locks.map((acquire) => ({ acquire })),
    { sleep: rivals + 1 },
    ...shuffled(dice, locks).flatMap((release) => [...act(), ...act(), { release }]),
  ];
  const wanted = shuffled(dice, locks);
  const others = priorities.map((priority, index) => ({
    arrival: index + 1,
    priority,
    steps: builder.holding([wanted[index % wanted.length] as string], []),
  }));
  return builder.finish([{ priority: dice.between(10, 31), steps: holder }, ...others], 0);
}

/** Threads at the last two priorities of one end, where a table of queues may be one short. */
function neighbours(builder: Builder): WorkloadData {
  const lower = builder.dice.oneOf([PRI_MIN, PRI_MAX - 1]);
  const threads = [lower, lower, lower + 1, lower + 1].map((priority) => ({
    ...builder.thread([{ run: builder.dice.between(5, 9) }]),
    priority,
  }));
  return builder.finish(threads, 0);
}

/** Each holder waits for the one before it. The links close in any order, and then a high thread joins the end. */
function chain(builder: Builder, holders: number): WorkloadData {
  const { dice } = builder;
  const closed = holders + 2;
  const busy = [{ sleep: closed - 1 }, { run: 9 }];
  const stall = dice.oneOf<StepData[]>([[{ sleep: 2 * closed }], busy, busy, builder.awaitGate()]);
  const link = (index: number): StepData[] =>
    index === 0 ? stall : [{ sleep: dice.between(1, holders) }, ...builder.holding([`k${index - 1}`], [])];
  const threads = times(holders, (index) => {
    const steps = [{ acquire: `k${index}` }, ...link(index), { release: `k${index}` }, ...builder.work(1)];
    return { ...builder.thread(steps, 0), priority: dice.between(0, 40) };
  });
  const donor = {
    ...builder.thread(builder.holding([`k${holders - 1}`], []), closed),
    priority: dice.between(30, PRI_MAX),
  };
  const others = times(dice.between(0, 2), () =>
    builder.thread(builder.holding([`k${dice.between(0, holders - 1)}`], []), closed + 1),
  );
  // It keeps the first holder in the ready queue, until the donation has come all the way.
  const bystander = { arrival: closed, priority: donor.priority - 1, steps: [{ run: 2 }] };
  return builder.finish([...threads, donor, ...others, ...(dice.chance(0.6) ? [bystander] : [])], 2 * closed);
}
