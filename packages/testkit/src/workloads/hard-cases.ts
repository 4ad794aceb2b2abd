import { NICE_MAX, NICE_MIN, PRI_MAX } from '@pintos-ts/kernel-core';
import type { StepData, WorkloadData } from '@pintos-ts/workload';
import type { Draft } from '../search/steps.js';
import { Cast, SECOND } from './cast.js';
import { shuffled, times, weighted, type Dice } from './dice.js';

// Workloads that steer into the corners of the PintOS rules, which evenly random ones seldom reach.

const LOCKS = ['a', 'b', 'c'];

/** Short steps, and many locks. */
export function forPriority(dice: Dice): WorkloadData {
  const cast = new Cast(dice, dice.oneOf([3, 6, 12]));
  return weighted(
    dice,
    [24, () => medley(cast, dice.between(2, 4))],
    [24, () => queue(cast, dice.between(2, 3))],
    [8, () => handOver(cast, dice.between(2, 3))],
    [14, () => hoarder(cast, dice.between(2, 4))],
    [12, () => chain(cast, dice.oneOf([2, 3, 4, 8, 8, 9, 11]))],
    [1, () => dice.oneOf([medley, queue, hoarder])(cast, dice.between(9, 20))],
  );
}

/** Mostly runs of a few seconds, so that there is a load and a decay. */
export function forMlfqs(dice: Dice): WorkloadData {
  const cast = new Cast(dice, dice.oneOf([6, 20, 40, 90]));
  return weighted(
    dice,
    [30, () => medley(cast, dice.between(1, 4))],
    [8, () => queue(cast, dice.between(2, 3))],
    [25, () => ageing(cast, dice.between(2, 4))],
    [30, () => seconds(cast, dice.between(1, 4), 250)],
    [5, () => onTheSecond(cast)],
    [4, () => hoarder(cast, 2)],
    [1, () => seconds(cast, dice.between(1, 3), 2500)],
    [2, () => marathon(cast, dice.between(2, 5))],
    [1, () => seconds(cast, dice.between(10, 40), 60)],
  );
}

export const forEither = (dice: Dice): WorkloadData => (dice.chance(0.5) ? forPriority(dice) : forMlfqs(dice));

/** Threads that do a bit of everything. */
function medley(cast: Cast, count: number): WorkloadData {
  const { dice } = cast;
  const script = (locks: readonly string[], most: number): StepData[] =>
    times(dice.between(1, most), () =>
      weighted<StepData[]>(
        dice,
        [8, () => cast.work(3)],
        [locks.length > 0 ? 6 : 0, () => section(locks)],
        [most > 1 ? 3 : 0, () => [{ create: { name: '', ...cast.traits(), steps: script(LOCKS, most - 1) } }]],
        [1, () => [cast.naps()]],
        [1, () => cast.awaitGate()],
        [1, () => cast.awaitNews()],
      ),
    ).flat();
  const section = (locks: readonly string[]): StepData[] => {
    const last = dice.between(0, locks.length - 1);
    const taken = locks.filter((_, index) => index === last || (index < last && dice.chance(0.4)));
    return cast.holding(taken, script(locks.slice(last + 1), 1));
  };
  const threads = times(count, () => cast.thread(script(LOCKS, 3)));
  return cast.finish(threads, cast.duration(3 * cast.pace));
}

/** Threads gather in one wait queue, and donations change their priorities there before they are woken. */
function queue(cast: Cast, waiters: number): WorkloadData {
  const { dice, pace } = cast;
  const gathered = 3 * pace;
  return cast.gathering(dice.between(1, 2) * gathered, (wait) =>
    times(waiters, (index) => [
      cast.thread([...cast.work(1), ...cast.holding([`k${index}`], wait()), ...cast.work(1)]),
      ...times(dice.between(0, 1), () => cast.thread(cast.holding([`k${index}`], []), pace + cast.duration(gathered))),
    ]).flat(),
  );
}

/** The same for the decay: a thread that has run long joins below a nicer one, and is above it a second later. */
function ageing(cast: Cast, waiters: number): WorkloadData {
  const { dice } = cast;
  return cast.gathering(dice.between(60, 210), (wait) =>
    times(waiters, () => ({
      nice: dice.between(0, 4),
      steps: [{ run: dice.between(1, 40) }, ...wait(), ...cast.work(1)],
    })),
  );
}

/** A lock is released, and before its next holder has run, a donation reaches one who still waits for it. */
function handOver(cast: Cast, waiters: number): WorkloadData {
  const { dice } = cast;
  const donor = {
    name: '',
    priority: dice.between(41, 50),
    steps: cast.holding([`k${dice.between(0, waiters - 1)}`], []),
  };
  const steps = [{ acquire: 'door' }, { sleep: 2 }, { release: 'door' }, { create: donor }];
  const others = times(waiters, (index) => ({
    priority: dice.between(20, 40),
    steps: [{ acquire: `k${index}` }, ...cast.holding(['door'], cast.work(2)), { release: `k${index}` }],
  }));
  return cast.finish([{ priority: dice.between(35, PRI_MAX), steps }, ...others], 0);
}

/** One thread holds several locks that others come to want, and changes its priority meanwhile. */
function hoarder(cast: Cast, rivals: number): WorkloadData {
  const { dice, pace } = cast;
  const locks = times(dice.between(1, rivals), (index) => `k${index}`);
  const holder = [
    ...locks.map((acquire) => ({ acquire })),
    dice.chance(0.5) ? { sleep: dice.between(1, 2 * pace) } : { run: 2 * pace },
    ...shuffled(dice, locks).flatMap((release) => [...cast.work(2), { release }]),
    ...cast.work(2),
  ];
  const others = times(rivals, () => {
    const steps = times(dice.between(1, 2), () => cast.holding([dice.oneOf(locks)], [])).flat();
    const rival = cast.thread(steps, cast.duration());
    // A twin is ready at the very priority that the holder is about to be given.
    const twin = { name: '', priority: rival.priority, nice: rival.nice, steps: cast.work(2) };
    return dice.chance(0.4) ? { ...rival, steps: [{ create: twin }, ...steps] } : rival;
  });
  return cast.finish([cast.thread(holder, 0), ...others], 0);
}

/** Each holder waits for the one before it. The links close in any order, and then a high thread joins the end. */
function chain(cast: Cast, holders: number): WorkloadData {
  const { dice } = cast;
  const closed = holders + 2;
  const stall = dice.oneOf<StepData[]>([[{ sleep: 2 * closed }], [{ sleep: closed }, { run: 9 }], cast.awaitGate()]);
  const link = (index: number): StepData[] =>
    index === 0 ? stall : [{ sleep: dice.between(1, holders) }, ...cast.holding([`k${index - 1}`], [])];
  const threads = times(holders, (index) => {
    const steps = [{ acquire: `k${index}` }, ...link(index), { release: `k${index}` }, ...cast.work(1)];
    return { ...cast.thread(steps, 0), priority: dice.between(0, 40) };
  });
  const donor = { ...cast.thread(cast.holding([`k${holders - 1}`], []), closed), priority: dice.between(30, PRI_MAX) };
  const others = times(dice.between(0, 2), () =>
    cast.thread(cast.holding([`k${dice.between(0, holders - 1)}`], []), closed + 1),
  );
  return cast.finish([...threads, donor, ...others], 2 * closed);
}

/** Long bursts and long sleeps, with seconds in which all run and seconds in which none does. */
function seconds(cast: Cast, threads: number, longest: number): WorkloadData {
  const { dice } = cast;
  const phase = (): StepData[] =>
    weighted<StepData[]>(
      dice,
      [4, () => [{ run: cast.duration(longest) }]],
      [3, () => [{ sleep: dice.between(1, longest) }]],
      [2, () => [cast.naps()]],
      [4, () => cast.work(2)],
      [1, () => [{ create: { name: '', ...cast.traits(), steps: [{ run: cast.duration() }, ...cast.work(2)] } }]],
    );
  return cast.finish(
    times(threads, () => cast.thread(times(dice.between(1, 5), phase).flat())),
    0,
  );
}

/** About a minute of work, which takes the load well past 1 and recent_cpu into the hundreds. */
function marathon(cast: Cast, threads: number): WorkloadData {
  const { dice } = cast;
  const runner = (): Draft => ({
    nice: dice.oneOf([NICE_MIN, 0, NICE_MAX]),
    steps: [{ run: Math.ceil(dice.between(4000, 8000) / threads) }, ...cast.work(2)],
  });
  return cast.finish(times(threads, runner), 0);
}

/** Sleeps that end on whole seconds, some of which find the CPU busy and some idle. */
function onTheSecond(cast: Cast): WorkloadData {
  const { dice } = cast;
  const sleeper = (): Draft => ({
    nice: NICE_MIN,
    steps: [{ repeat: dice.between(3, 4), steps: [{ sleep: SECOND }] }],
  });
  const hog = cast.thread([{ run: dice.between(SECOND, 2 * SECOND) }], dice.between(1, 2 * SECOND));
  return cast.finish([...times(dice.between(1, 2), sleeper), hog], 0);
}
