import { PRI_MAX, PRI_MIN } from '@pintos-ts/kernel-core';
import type { StepData, WorkloadData } from '@pintos-ts/workload';
import { numbered, type Draft } from '../search/steps.js';
import { ticketsFor } from '../search/weights.js';
import { shuffled, times, weighted, type Dice } from '../workloads/dice.js';
import { isWithin } from './deadlines.js';

const PRIORITIES = [PRI_MIN, 20, 31, 40, PRI_MAX];
const NICES = [-5, 0, 0, 5];
const LOCKS = ['a', 'b'];
/** Each is past a likely limit on a search. */
const CROWDS = [10, 20, 40];
/** They divide 120, so that releases coincide. */
const PERIODS = [4, 5, 6, 8, 10, 12, 15, 20, 24, 30, 40, 60, 120];

const quarters = (dice: Dice, least: number, most: number): number => dice.between(4 * least, 4 * most) / 4;

/** `pinned` is the chance that it may use only one or two of the CPUs. */
function traits(dice: Dice, cpus: number, pinned: number): Omit<Draft, 'steps'> {
  const nice = dice.oneOf(NICES);
  const someCpus = (): number[] =>
    shuffled(
      dice,
      times(cpus, (cpu) => cpu),
    ).slice(0, dice.between(1, Math.min(2, cpus - 1)));
  return {
    priority: dice.oneOf(PRIORITIES),
    nice: nice || undefined,
    params: { tickets: ticketsFor(nice) },
    affinity: cpus > 1 && dice.chance(pinned) ? someCpus() : undefined,
  };
}

/** Short workloads, in which threads keep having to be placed. */
export const forPlacement = (dice: Dice, cpus: number): WorkloadData => {
  if (cpus > 1 && dice.chance(0.04)) return numbered({ threads: pinnedCrowd(dice, cpus) });
  return numbered({ threads: dice.chance(0.5) ? bustle(dice, cpus) : lockedRuns(dice, cpus) });
};

function bustle(dice: Dice, cpus: number): Draft[] {
  // With whole ticks, things happen on several CPUs at one instant.
  const isCoarse = dice.chance(0.3);
  const time = (most: number): number => (isCoarse ? dice.between(1, most / 5) : quarters(dice, 0.25, most));
  const run = (): StepData => ({ run: time(30) });
  function section(locks: readonly string[]): StepData[] {
    const inside: StepData[] = dice.chance(0.75) ? [run()] : [dice.oneOf([{ io: time(10) }, setPriority()]), run()];
    return [
      ...locks.map((acquire) => ({ acquire })),
      ...inside,
      ...shuffled(dice, locks).map((release) => ({ release })),
    ];
  }
  const setPriority = (): StepData => ({ setPriority: dice.oneOf(PRIORITIES) });
  const block = (): StepData[] =>
    weighted<StepData[]>(
      dice,
      [10, () => [run()]],
      [3, () => [{ sleep: dice.between(1, 10) }]],
      [3, () => [{ io: time(10) }]],
      [2, () => ['yield']],
      [3, () => [setPriority()]],
      [6, () => section(dice.oneOf([['a'], ['b'], LOCKS]))],
      [1, () => [{ create: { name: '', ...traits(dice, cpus, 1 / 3), steps: [run()] } }]],
    );
  return times(dice.between(2, 3 * cpus + 2), () => ({
    arrival: dice.chance(0.3) ? undefined : time(40),
    ...traits(dice, cpus, 1 / 3),
    steps: [...times(dice.between(0, 5), block).flat(), run()],
  }));
}

/** Pinning, a lock and late arrivals together, with few ties to hide a wrong choice. */
function lockedRuns(dice: Dice, cpus: number): Draft[] {
  return times(dice.between(cpus + 1, 3 * cpus + 2), () => {
    const run = { run: quarters(dice, 10, 60) };
    return {
      arrival: quarters(dice, 0, 40),
      ...traits(dice, cpus, 1 / 2),
      priority: dice.between(PRI_MIN, PRI_MAX),
      steps: dice.chance(0.5) ? [{ acquire: 'a' }, run, { release: 'a' }] : [run],
    };
  });
}

/** Many high threads wait for one CPU, so a search that gives up after the first few misses those behind them. */
function pinnedCrowd(dice: Dice, cpus: number): Draft[] {
  const affinity = [dice.between(0, cpus - 1)];
  const crowd = times(dice.oneOf(CROWDS), () => ({
    ...{ ...traits(dice, cpus, 0), priority: PRI_MAX, affinity },
    steps: [{ run: 6 }],
  }));
  const others = times(2 * cpus + 2, () => ({
    arrival: quarters(dice, 1, 30),
    ...traits(dice, cpus, 0),
    steps: [{ run: quarters(dice, 1, 10) }],
  }));
  return [...crowd, ...others];
}

/** More threads than CPUs, for thousands of ticks. Late arrivals and long sleepers are the ones that hoard virtual time. */
export function forShares(dice: Dice, cpus: number, pinned: number): WorkloadData {
  const run = (least: number, most: number): StepData => ({ run: dice.between(least, most) });
  const steps = (): StepData[] =>
    weighted<StepData[]>(
      dice,
      [2, () => [run(2000, 6000)]],
      [1, () => [run(1, 1000), 'yield', { sleep: dice.between(1000, 4000) }, run(2000, 4000)]],
      [1, () => [{ repeat: 100, steps: [run(1, 30), { sleep: dice.between(1, 30) }] }]],
    );
  const threads = times(dice.between(cpus + 1, 2 * cpus + 3), () => ({
    arrival: dice.chance(0.5) ? undefined : dice.between(1, 4000),
    ...traits(dice, cpus, pinned),
    steps: steps(),
  }));
  return numbered({ threads });
}

/** Periodic threads, whose load is as near to that percentage of the bound as it can be. */
export function forDeadlines(dice: Dice, cpus: number, percent: number): WorkloadData {
  const cap = dice.oneOf([0.2, 0.4, 0.6, 0.9]);
  const threads: Draft[] = [];
  const utilizations: number[] = [];
  for (let isFull = false; !isFull || threads.length === 0;) {
    const period = dice.oneOf(PERIODS);
    const wanted = dice.between(1, Math.floor(4 * cap * period)) / 4;
    const total = utilizations.reduce((sum, each) => sum + each, 0);
    const fits = (cost: number): boolean =>
      total + cost / period <= cpus && isWithin(percent, [...utilizations, cost / period], cpus);
    let run = wanted;
    while (run > 0 && !fits(run)) run -= 0.25;
    isFull = run < wanted;
    if (run === 0) continue;
    utilizations.push(run / period);
    const arrival = dice.chance(0.5) ? undefined : dice.between(1, 120);
    threads.push({ arrival, period, ...traits(dice, cpus, 0), steps: [{ run }] });
  }
  return numbered({ until: 360, threads });
}
